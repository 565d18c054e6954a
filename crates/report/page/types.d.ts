// The data in a page, as the Rust types of the same names write it.

interface Frame {
  largest: number;
  layer: number | null;
  text: string;
}

interface Phase {
  title: string;
  unit: string;
  frames: [number, Frame][];
}

interface Playback {
  cap: number | null;
  measure: string | null;
  removals: Phase;
  cascade: Phase | null;
}

interface DrawnNode {
  name: string;
  id: string;
  degrees: number[];
  large: boolean;
  removal: number | null;
  step: number | null;
  round: number | null;
  network?: number;
  source?: boolean;
  reason?: string;
}

interface DrawnLayer {
  name: string;
  edges: Edge[];
  removals?: number[];
}

interface Drawing {
  nodes: DrawnNode[];
  places: Point[];
  layers: DrawnLayer[];
  removal_splits: Split[];
  cascade_splits: Split[];
  /** Only a network with a supply has this. Each is a dependent with its supporters. */
  needs?: [number, number[]][];
}

interface Split {
  number: number;
  parts: number[][];
}

type Edge = [number, number];
type Point = [number, number];

type Cell = string | number | null;

interface Column {
  heading: string;
  decimals: number | null;
  percent: boolean;
  bars: boolean;
  ids: boolean;
}

interface Table {
  columns: Column[];
  rows: Cell[][];
  total: number;
}

// What the scripts pass among themselves.

/** Where the slider stands. */
interface Moment {
  inCascade: boolean;
  /** The number of removals, or the round. */
  number: number;
  /** The number of the frame before. It is more than 1 less where the frames are a sample. */
  before: number;
  frame: Frame;
}

type Snapshot = import("./states.js").Snapshot;

/** The place in the middle of each panel, and how much it is enlarged. */
interface Viewpoint {
  zoom: number;
  centre: Point;
}

interface Label {
  /** The left end of the baseline. */
  start: Point;
  width: number;
}

interface Paint {
  fill?: string;
  stroke: string;
  width: number;
  opacity?: number;
}

interface Pen {
  lines(lines: Point[][], paint: Paint): void;
  circle(centre: Point, radius: number, paint: Paint): void;
  text(words: string, start: Point, isBold: boolean): void;
}

type Attributes = Record<string, string | number>;

interface DocumentEventMap {
  /** A row of a table was clicked. It brings the node's id. */
  pick: CustomEvent<string>;
  moment: CustomEvent<Moment>;
}
