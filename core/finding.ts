import type { ReadingChanges } from './reading';

export type Severity = 'error' | 'warning' | 'note';

/** Something that is wrong with a frame, or worth knowing about it. The message gives the evidence. */
export interface Finding {
  readonly code: string;
  readonly severity: Severity;
  readonly message: string;
  /** Absent where the finding is a plain fact. */
  readonly confidence?: 'likely' | 'possible';
  /** The change of reading that mends it. */
  readonly mend?: ReadingChanges;
}

export const finding = (severity: Severity, code: string, message: string, more: Partial<Finding> = {}): Finding => ({
  code,
  severity,
  message,
  ...more,
});
