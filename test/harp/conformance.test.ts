import { describeCases } from '../conformance/cases.js';

describeCases('harp');
