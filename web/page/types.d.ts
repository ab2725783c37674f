// What the page reads of the API. /api/v1/openapi.json describes each key.

type Verdict = "pass" | "marginal" | "fail" | "not_judged";
type Numbers = (number | null)[];
type Query = Record<string, string | number | undefined>;

interface Limit { min?: number; max?: number }
interface Remark { code: string; text: string }
interface Finding extends Remark { severity: string; first_bit?: number; last_bit?: number }
interface Quantity {
  key: string; unit: string; description: string; decimals?: number; source?: string;
}
interface Judged { uncertainty?: number; limit?: Limit; verdict: Verdict }
interface Measurement extends Judged { value: number }
interface Result extends Judged { min?: number; max?: number; last?: number; note?: string }

interface MessageRow {
  bits: string; first_bit: number; last_bit: number; binary: string; raw_binary?: string;
  field: string; meaning: string; trusted?: false;
}
interface Message {
  hex: string; raw_hex?: string; hex_id: string; hex_id_15?: string; trusted?: boolean;
  protocol_title: string; country_code: number; country?: string; beacon_type?: string;
  self_test?: boolean; test: boolean; cancellation: boolean; distress: boolean; moffset?: number;
  latitude_deg?: number; longitude_deg?: number; position_step_deg?: number;
  findings: Finding[]; table: MessageRow[];
}
/** A recording may have no time of day, and then only the offset into it is known. */
interface Moment { time?: string; offset_s?: number }
interface Burst extends Moment {
  id: number; site?: string; simulated?: boolean; replayed?: boolean;
  status: string; raw_hex?: string; corrected_bits?: number;
  combined_bursts?: number; inverted?: boolean; cn0_dbhz?: number; offset_hz?: number;
  message?: Message; findings?: Finding[]; measurements: Record<string, Measurement | undefined>;
  reference?: { kind: string }; warnings?: Remark[]; faults?: Remark[]; verdict: Verdict;
}
interface Homer extends Moment {
  id: number; site?: string; sweep: string; measurements: Burst["measurements"];
  warnings?: Remark[]; verdict: Verdict;
}
interface Trace {
  x_unit: string; y_unit: string; x_start: number; x_step: number; y: Numbers;
  marks: { label: string; x: number; y: number }[];
}
interface Incident extends Moment { id: number; kind: string; text: string; burst_id?: number }

interface Beacon {
  hex_id: string; bursts: number; failed_bursts: number; first_heard: string; last_heard: string;
  last_burst: Burst;
}
interface ReportPart { bursts: number; verdict?: Verdict; results: Record<string, Result> }
interface BeaconReport extends ReportPart {
  verdict: Verdict; self_test?: ReportPart; disclaimer: string;
  subject: { label: string; text: string }[];
  events: (Moment & { text: string; burst_id?: number })[];
}
interface TrendFigure {
  description: string; unit: string; values: Numbers; limits: (Limit & { from: number })[];
}
interface Trend {
  id: number[]; time_s: Numbers; offset_s: Numbers; figures: Record<string, TrendFigure>;
}
interface Mark {
  kind: string; time: string; temperature_c?: number; latitude_deg?: number; longitude_deg?: number;
}
interface Run {
  id: number; name: string; model?: string; serial?: string; hex_id?: string; condition: string;
  start: string; end?: string; marks: Mark[];
}

interface ProtocolField {
  name: string; description: string; takes: string; required: boolean; default?: string;
  choices?: string[];
}
interface Protocol { name: string; title: string; fields: ProtocolField[] }

interface Condition extends Remark { severity: string; cause?: string }
interface Status {
  time: string; started: string; site?: string; conditions: Condition[]; last_event_id: string;
  source: { name: string; state: string; rate_hz?: number; center_hz?: number };
  pipeline?: { noise_dbfs_per_hz?: number; reference?: string };
  latest_alert?: Incident;
}
interface Session { signed_in: boolean; may_read: boolean; may_change: boolean; has_token: boolean }
interface Levels { elapsed_s: number; levels_dbfs: Numbers }
interface Spectrum extends Levels {
  center_hz?: number; low_offset_hz: number; high_offset_hz: number; history?: Levels[];
}
interface Channel { name: string; frequency_hz: number; opened: boolean }

// The page's own.

type Content = Node | string | false | null | undefined | Content[];

/** One showing of a view: `#/NAME/SUBJECT?QUERY`. The signal tells when it is left. */
interface Visit { subject: string; query: Record<string, string>; signal: AbortSignal }

declare const Chart: typeof import("chart.js").Chart;
