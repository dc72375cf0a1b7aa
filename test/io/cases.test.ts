import { describeCases } from '../conformance/cases.js';

describeCases('../io/fixtures');
