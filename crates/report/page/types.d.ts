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
  cap: number;
  removals: Phase;
  cascade: Phase | null;
}

interface DrawnNode {
  name: string;
  large: boolean;
  removal: number | null;
  step: number | null;
  round: number | null;
}

interface DrawnLayer {
  name: string;
  edges: [number, number][];
}

interface Drawing {
  nodes: DrawnNode[];
  places: [number, number][];
  layers: DrawnLayer[];
}

type Cell = string | number | null;

interface Column {
  heading: string;
  decimals: number | null;
  percent: boolean;
  bars: boolean;
}

interface Table {
  columns: Column[];
  rows: Cell[][];
  total: number;
}

/** Where the slider stands. */
interface Moment {
  inCascade: boolean;
  /** The number of removals, or the round. */
  number: number;
  /** The number of the frame before. It is more than 1 less where the frames are a sample. */
  before: number;
  frame: Frame;
}

interface DocumentEventMap {
  moment: CustomEvent<Moment>;
}
