import { describeCases } from '../conformance/cases.js';

describeCases('../numerics/fixtures');
