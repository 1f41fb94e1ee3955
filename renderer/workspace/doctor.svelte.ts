import type { DoctorProgress, DoctorReport } from '../../core/diagnosis/doctor/report';
import { Failure, problemOf, type Problem } from '../../core/model/failure';
import type { WorkspaceCall } from '../bridge';
import { ui } from '../window/ui.svelte';
import type { Source } from './source.svelte';

/** The trial of a camera's modes. */
export class Doctor {
  /** Present while it runs. */
  progress = $state.raw<DoctorProgress>();
  report = $state.raw<DoctorReport>();
  problem = $state.raw<Problem>();
  allRates = $state(false);
  private epoch?: number;

  constructor(
    private readonly call: WorkspaceCall,
    private readonly source: Source,
  ) {}

  /** It starts at once, unless it already has something to show for this camera. */
  open(): void {
    if (!this.source.isCamera)
      throw new Failure('unsupported', 'The doctor needs a camera', 'choose one, or the virtual camera');
    ui.dialog = 'doctor';
    if (!this.progress && (this.epoch !== this.source.opened?.epoch || !this.report?.isComplete)) void this.run();
  }

  async run(): Promise<void> {
    this.epoch = this.source.opened?.epoch;
    this.report = undefined;
    this.problem = undefined;
    this.progress = { trials: [], total: 0, doing: 'Starting' };
    this.source.expectFrames();
    try {
      this.report = await this.call('doctor', this.allRates);
    } catch (error) {
      this.problem = problemOf(error);
    }
    this.progress = undefined;
  }

  advance(progress: DoctorProgress): void {
    if (this.progress) this.progress = progress;
  }

  stop(): void {
    if (this.progress) this.call('stopDoctor').catch(() => undefined);
  }
}
