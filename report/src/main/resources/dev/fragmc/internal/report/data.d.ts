/** A decimal or fraction, and how far the true number may be from it. */
export type Constant = [text: string, radius: string];

/** Three numbers a step: 0 to 3 for + - * / on two earlier steps, 4 for a constant, 5 for an input. */
export interface Program {
  steps: number[];
  constants: Constant[];
  outputs: number[];
}

export interface Parameter {
  name: string;
  start: string;
  /** Its slider, among the scales; absent if it follows from the others. */
  scale?: number;
  /** Whether any property on the page depends on it. */
  needed: boolean;
  whole: boolean;
}

export interface Scale {
  stops: string[];
  log: boolean;
}

/** What fragmc computed at one point. */
export interface Sample {
  number?: Constant;
  /** A value that is no finite number. */
  text?: string;
  holds?: boolean;
  note?: string;
}

export interface Requirement {
  text: string;
  threshold: Constant;
  /** Whether it is met below, at and above the threshold. */
  holds: boolean[];
}

export interface Part {
  title: string;
  verdict?: string;
  lines: string[];
  table?: string[][];
  svg?: string;
}

export interface Property {
  name: string;
  text: string;
  error?: string;
  /** Why some of it is missing. */
  shortfall?: string;
  requirement?: Requirement;
  used: number[];
  formula?: Program;
  /** Source, target and weight of each transition from a state that must be left for the formula to hold. */
  exits?: number[];
  weights?: Program;
  /** Whether the starting value holds wherever no transition vanishes. */
  constant?: boolean;
  start?: Sample;
  elasticities?: [parameter: number, elasticity: number][];
  /** Values at the points that differ from the start in one parameter. */
  samples?: [parameter: number, value: string, sample: Sample][];
  equations?: [name: string, expression: string][];
  remark?: string;
  region?: Part;
  fragments?: Part;
}

export interface Condition {
  kind: 'probability' | 'rate' | 'reward' | 'sum';
  text: string;
}

export interface Data {
  parameters: Parameter[];
  scales: Scale[];
  /** Every parameter, from those that have sliders. */
  images: Program;
  conditions: Condition[];
  guards: Program;
  /** Whether every row sums to 1 however the sliders move. */
  keepsSums: boolean;
  tolerance: number;
  properties: Property[];
}
