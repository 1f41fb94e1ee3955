import type { WorkspaceEvent, RecordingOptions, RecordingStatus } from '../../core/bridge/bridge';
import { sentence } from '../../core/model/failure';
import { totalsText } from '../../core/model/progress-text';
import { withoutUndefined } from '../../core/model/reading';
import type { WorkspaceCall } from '../bridge';
import { notices } from '../window/notices.svelte';
import type { Source } from './source.svelte';

type Recorded = WorkspaceEvent & { type: 'recorded' };

export function announceRecording({ path, totals, problem }: Recorded, open: (path: string) => unknown): void {
  if (problem) notices.say({ text: sentence(problem), isError: true });
  if (path && totals)
    notices.say({ text: `Saved ${path}: ${totalsText(totals)}.`, offer: { label: 'Open', run: () => open(path) } });
}

export class Recording {
  /** Present while a file is being written. */
  status = $state.raw<RecordingStatus>();
  options = $state.raw<RecordingOptions>({});

  constructor(
    private readonly call: WorkspaceCall,
    private readonly source: Source,
  ) {}

  setOn(isOn: boolean): Promise<void> {
    return this.call(isOn ? 'startRecording' : 'stopRecording');
  }

  configure(changes: RecordingOptions): Promise<void> {
    this.options = withoutUndefined({ ...this.options, ...changes });
    return this.call('setRecordingOptions', this.options);
  }

  finished(recorded: Recorded): void {
    this.status = undefined;
    announceRecording(recorded, (path) => this.source.open({ paths: [path] }));
  }
}
