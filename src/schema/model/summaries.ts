import type { DataFormat } from '../data/document.js';
import type { ClassModel } from './model.js';

export const createSummary = ({ name, description }: ClassModel): string =>
  description ?? `Creates an object of ${name}, once or for each input element.`;

export const matchSummary = ({ name }: ClassModel): string => `Passes the elements that are of one kind of ${name}.`;

export const serializeSummary = (format: DataFormat): string => `Writes each object as ${format.toUpperCase()} text.`;

export const deserializeSummary = (format: DataFormat): string =>
  `Reads an object from each ${format.toUpperCase()} text.`;
