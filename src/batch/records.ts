/** The version of batch.json and job.json. */
export const FORMAT = 1;

export type Values = Readonly<Record<string, string>>;

/** What a job runs. It is done only if its record has all of this the same. */
export interface Recipe {
  readonly shohin: string;
  /** Of the workflow, with its includes, extensions and pinned packages. */
  readonly workflowHash: string;
  /** Paths are absolute, or start with `{out}`. */
  readonly properties: Values;
  readonly seed: number;
  /** As `run-workflow` takes them. */
  readonly options: readonly string[];
}

export interface Job extends Omit<Recipe, 'shohin' | 'options'> {
  /** Of its folder. It comes of the job's own values, so it stays when rows are added or moved. */
  readonly name: string;
  /** Its properties as the user wrote them. */
  readonly given: Values;
  /** The paths that no other job was given, and that this one may therefore write. */
  readonly ownPaths: readonly string[];
  /** Every path that it was given. */
  readonly paths: readonly string[];
  /** The task of Slurm's array that has it. */
  readonly task?: number;
}

export interface Batch extends Pick<Recipe, 'shohin' | 'options'> {
  readonly format: number;
  /** Counts the commands that have written the folder. */
  readonly round: number;
  readonly workflow: string;
  /** Where the user stood, which the options' paths start from. */
  readonly from: string;
  /** The hash of each file that the workflow is made of. */
  readonly sources: Values;
  readonly columns: readonly string[];
  readonly plot?: { readonly result: string; readonly against: readonly string[] };
  readonly timeoutSeconds?: number;
  readonly jobs: readonly Job[];
}

export interface FileStamp {
  readonly path: string;
  /** Null for a file that was looked for and absent. For a folder, that of all its files. */
  readonly size: number | null;
  readonly modified: string | null;
  /** Of a folder's files' names, sizes and times. */
  readonly listing?: string;
}

/** What a job's process saw. */
export interface Report {
  readonly inputs: readonly FileStamp[];
  /** Relative to the job's folder, where they are inside it. */
  readonly outputs: readonly string[];
  readonly error?: string;
}

export interface JobRecord extends Recipe, Partial<Report> {
  readonly format: number;
  readonly status: 'running' | 'done' | 'failed';
  readonly round: number;
  readonly workflow: string;
  readonly started: string;
  readonly seconds?: number;
}

/** What a job's process is told. */
export interface Order extends Recipe, Pick<Job, 'paths' | 'ownPaths'> {
  readonly workflow: string;
  readonly folder: string;
}

export function recipeOf({ shohin, options }: Batch, { workflowHash, properties, seed }: Job): Recipe {
  return { shohin, workflowHash, properties, seed, options };
}

/** In a value, the job's own folder. */
export const OUT = '{out}';

export function withFolder(value: string, folder: string): string {
  return value.split(OUT).join(folder);
}
