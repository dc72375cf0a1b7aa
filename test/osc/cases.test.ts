import { describeCases } from '../conformance/cases.js';

describeCases('../osc/fixtures');
