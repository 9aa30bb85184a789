// What the page and the server say to each other. The server's side is in Server/Routes.cs and Live/Messages.cs.

export type Kind = "imagery" | "faces" | "speller";

/** All that outlasts a page. It comes when the socket opens, and again whole after every change. */
export interface State {
  readonly type: "state";
  readonly dataFolder: string;
  /** The tab whose cues and keys count; another becomes it by sending `drive`. Requests work from every tab. */
  readonly driver: number | null;
  readonly source: Source | null;
  /** What a connection attempt is waiting for; null when there is none. */
  readonly connecting: string | null;
  /** Why the last source failed or ended, or a recording or the desktop stopped, with the remedy. */
  readonly problem: string | null;
  readonly participants: readonly string[];
  readonly participant: string | null;
  readonly protocols: readonly Protocol[];
  /** A message for each protocol file that cannot be used. */
  readonly protocolProblems: readonly string[];
  /** The chosen participant's. */
  readonly recordings: readonly SavedRun[];
  readonly models: readonly TrainedModel[];
  /** The models whose runs were added to or deleted since they were trained. */
  readonly outdated: readonly Kind[];
  /** The models that cannot decode the source: it lacks their channels, or it is real and they are simulated. */
  readonly unfit: readonly Kind[];
  /** Models of other people in the data folder's `priors`, to start from. */
  readonly priors: readonly string[];
  readonly run: Run | null;
  readonly training: { readonly progress: number; readonly message: string } | null;
  /** The kind of model that decodes the source; null for the headset's own detections only. */
  readonly using: Kind | null;
  /** What can be mapped now: the model's commands, and what the headset detects or measures. */
  readonly inputs: readonly Input[];
  readonly mappings: readonly Mapping[];
  /** Whether actions go to the real desktop too. */
  readonly desktop: boolean;
}

export interface Source {
  readonly name: string;
  readonly simulated: boolean;
  /** Whether it plays a file: a recording, or a headset's captured bytes. */
  readonly replayed: boolean;
  /** Whether it is the simulated subject, who follows cues, `intend` and `attend`. */
  readonly follows: boolean;
  /** Whether Emotiv's own training can be offered. */
  readonly emotiv: boolean;
  /** Signal seconds in a real second. The page divides all its times by it. */
  readonly speed: number;
  readonly sampleRate: number;
  /** The EEG channels, with places from above (x right, y to the nose, the head is the unit circle) where known. */
  readonly channels: readonly { readonly name: string; readonly x: number | null; readonly y: number | null }[];
}

export interface Protocol {
  readonly id: string;
  readonly name: string;
  readonly description: string;
  readonly kind: Kind;
  readonly seconds: number;
  /** The shortest time from one flash to the next; null if nothing flashes. */
  readonly flashSeconds: number | null;
}

/**
 * A cue is `rest`; a direction (`left`, `right`, `up`, `down`, `push`, `pull`); an expression (`blink`, `wink-left`,
 * `wink-right`, `brows`, `frown`, `smile`, `clench`); any other word from a user's protocol; or a speller's
 * `spell A`, `row 1`, `column 1` and `pause`.
 */
export interface Step {
  readonly cue: string;
  readonly seconds: number;
}

/** A recording in progress. The driver draws each step and sends its `mark`, then posts `runs/finish`. */
export interface Run {
  readonly name: string;
  readonly kind: Kind;
  readonly steps: readonly Step[];
  /** The step to go on with after a reload. It is not pushed after every mark. */
  readonly next: number;
  /** The speller's symbols, row by row; empty for other kinds. */
  readonly matrix: readonly (readonly string[])[];
  /** As in `Protocol`. */
  readonly flashSeconds: number | null;
}

export interface SavedRun {
  readonly file: string;
  readonly name: string;
  readonly description: string;
  readonly kind: Kind;
  readonly seconds: number;
  readonly lostSeconds: number;
  readonly complete: boolean;
  readonly simulated: boolean;
  readonly replayed: boolean;
  /** How far a marker may lie from the moment of its cue, in milliseconds, the screen's and the radio's delay aside. */
  readonly timingError: number | null;
}

export interface TrainedModel {
  readonly kind: Kind;
  readonly pipeline: string;
  readonly classes: readonly string[];
  readonly trials: number;
  readonly simulated: boolean;
  readonly replayed: boolean;
  /** Held out; null where there is too little data for an honest score. `measure` names it. */
  readonly score: {
    readonly value: number;
    readonly low: number;
    readonly high: number;
    readonly chance: number;
  } | null;
  readonly measure: string;
  /** The score in plain words. */
  readonly verdict: string;
  readonly advice: readonly string[];
}

export interface Input {
  readonly name: string;
  /** A meter fires while it is at its mapping's threshold or above. */
  readonly isMeter: boolean;
}

/** An action is `left`, `right`, `up`, `down`, `click`, `turn`, or `key:NAME` for the desktop. */
export interface Mapping {
  readonly input: string;
  readonly action: string;
  readonly threshold: number | null;
}

/** Four times a second. */
export interface Health {
  readonly type: "health";
  readonly time: number;
  readonly live: boolean;
  /** The source's latest word on its link or licence. */
  readonly notice: string | null;
  readonly measuredRate: number | null;
  readonly lost: number;
  readonly damaged: number;
  /** From 0 to 1 for each of `Source.channels`: the headset's own measure, or else judged from the amplitude. */
  readonly quality: readonly number[];
  readonly qualityIsEstimated: boolean;
  /** Why the contact is unreliable, with the remedy. */
  readonly problem: string | null;
  /** From 0 to 1; null while unknown. */
  readonly meters: Readonly<Record<string, number | null>>;
  readonly blinks: number;
  /** Mean over the channels in µV²/Hz; `power[i]` is at `i + 1` Hz. Empty without raw EEG. */
  readonly spectrum: readonly number[];
  readonly bands: readonly { readonly name: string; readonly power: number }[];
}

/** About ten times a second while a model or the headset gives commands. Without one for 0.5 s, no action holds. */
export interface Decision {
  readonly type: "decision";
  readonly command: string;
  readonly confidence: number;
  readonly status: "ok" | "unsure" | "signal-lost" | "flat-signal" | "artefact" | "poor-contact";
  /** The actions that hold now. `click` and `turn` count once each time that they begin. */
  readonly actions: readonly string[];
  /** For each mapped action, how strongly its input is present, from 0 to 1, also below the threshold. */
  readonly powers: Readonly<Record<string, number>>;
  /** The server's clock when the newest sample behind it arrived. */
  readonly arrived: number;
}

/** While `using` is `speller`: the likeliest symbol so far, and at last the settled one. */
export interface Spelled {
  readonly type: "symbol";
  readonly symbol: string;
  readonly confidence: number;
  readonly repetitions: number;
  readonly settled: boolean;
}

/** Sent as a binary message: the number of the first sample as a float64, then float32 frames of `Source.channels`. */
export interface Samples {
  readonly type: "samples";
  readonly first: number;
  /** Filtered for display, in µV; NaN where lost. */
  readonly frames: Float32Array;
}

export type FromServer =
  | State
  | Health
  | Decision
  | Spelled
  | Samples
  | { readonly type: "hello"; readonly tab: number }
  | { readonly type: "pong"; readonly sent: number; readonly server: number };

export type ToServer =
  | { readonly type: "ping"; readonly sent: number }
  | { readonly type: "drive" }
  /** The run's cue is no longer shown. */
  | { readonly type: "pause" }
  /**
   * A cue has just been drawn. `at` is the server's clock then, and `error` how far off that may be, both in
   * milliseconds. `step` is its index in the run; the live speller's `spell`, `row N` and `column N` have none.
   */
  | { readonly type: "mark"; readonly cue: string; readonly at: number; readonly error: number; readonly step?: number }
  /** What the simulated subject does from now on: a cue's word, or null to rest. It shapes the simulated EEG only. */
  | { readonly type: "intend"; readonly cue: string | null }
  /** The speller's symbol that the simulated subject looks at. */
  | { readonly type: "attend"; readonly cue: string };

/** `POST /api/NAME` with a JSON body. A failure is `{ error }` with the cause and the remedy. */
export interface Requests {
  readonly connect: { readonly source: string; readonly profile?: string };
  readonly disconnect: Record<string, never>;
  readonly "participants/add": {
    readonly id: string;
    readonly consent: boolean;
    readonly answers: Record<string, string>;
  };
  readonly "participants/choose": { readonly id: string };
  readonly "participants/withdraw": { readonly id: string };
  readonly "runs/start": { readonly protocol: string; readonly name: string; readonly description: string };
  readonly "runs/finish": Record<string, never>;
  readonly "runs/delete": { readonly file: string };
  /** Answers when the training is over; `State.training` shows its progress. */
  readonly train: { readonly kind: Kind; readonly prior?: string };
  readonly "train/emotiv": { readonly profile: string; readonly action: string; readonly isExpression: boolean };
  readonly "train/cancel": Record<string, never>;
  readonly use: { readonly kind: Kind | null };
  readonly mappings: { readonly mappings: readonly Mapping[] };
  readonly desktop: { readonly on: boolean };
}

/** `GET /api/devices`. A model with a score has its report at `GET /api/report/KIND?token=TOKEN`. */
export interface Devices {
  readonly devices: readonly { readonly address: string; readonly description: string }[];
  readonly notes: readonly string[];
}
