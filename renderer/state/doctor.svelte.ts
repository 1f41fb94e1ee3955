import type { DoctorProgress, DoctorReport } from '../../core/diagnosis/doctor/report';
import { Failure, problemOf, type Problem } from '../../core/model/failure';
import { call } from '../bridge';
import { source } from './source.svelte';
import { ui } from './ui.svelte';

/** The trial of a camera's modes. */
class Doctor {
  /** Present while it runs. */
  progress = $state.raw<DoctorProgress>();
  report = $state.raw<DoctorReport>();
  problem = $state.raw<Problem>();
  allRates = $state(false);
  private epoch?: number;

  /** It starts at once, unless it already has something to show for this camera. */
  open(): void {
    if (!source.isCamera)
      throw new Failure('unsupported', 'The doctor needs a camera', 'choose one, or the virtual camera');
    ui.dialog = 'doctor';
    if (!this.progress && (this.epoch !== source.opened?.epoch || !this.report?.isComplete)) void this.run();
  }

  async run(): Promise<void> {
    this.epoch = source.opened?.epoch;
    this.report = undefined;
    this.problem = undefined;
    this.progress = { trials: [], total: 0, doing: 'Starting' };
    source.expectFrames();
    try {
      this.report = await call('doctor', this.allRates);
    } catch (error) {
      this.problem = problemOf(error);
    }
    this.progress = undefined;
  }

  advance(progress: DoctorProgress): void {
    if (this.progress) this.progress = progress;
  }

  stop(): void {
    if (this.progress) void call('stopDoctor');
  }
}

export const doctor = new Doctor();
