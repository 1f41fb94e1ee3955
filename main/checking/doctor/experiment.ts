import {
  appliesTo,
  isUnsettled,
  settingsToTry,
  settled,
  type ExposureResult,
  type Settings,
} from '../../../core/diagnosis/doctor/exposure';
import { modeOfTrial, type Trial } from '../../../core/diagnosis/doctor/report';
import { outcomeOf } from '../../../core/diagnosis/doctor/verdict';
import { attempt } from '../../../core/model/failure';
import { storedValues } from '../../../core/model/standard-controls';
import type { Camera } from '../../sources/camera/camera';
import { tryMode } from './trial';

const MOST_EXPERIMENTS = 4;

/** Settles why modes are slow, by trying them again with the exposure held short. */
export class ExposureExperiment {
  private readonly results: ExposureResult[] = [];
  private runs = 0;

  constructor(
    private readonly camera: Camera,
    private readonly stop: AbortSignal,
    private readonly onStart: () => void,
  ) {}

  async settle(trial: Trial): Promise<Trial> {
    if (!trial.findings.some(isUnsettled)) return trial;
    const result = this.results.find((earlier) => appliesTo(earlier, trial)) ?? (await this.run(trial));
    if (!result) return trial;
    const evidence = this.camera.evidence();
    const findings = trial.findings.map((found) => (isUnsettled(found) ? settled(found, result, evidence) : found));
    return { ...trial, ...outcomeOf(findings), findings };
  }

  private async run(trial: Trial): Promise<ExposureResult | undefined> {
    if (this.runs++ >= MOST_EXPERIMENTS || !trial.fps) return undefined;
    const steps = settingsToTry(this.camera.evidence(), trial.fps);
    let result: ExposureResult | undefined;
    for (const tried of steps) {
      this.onStart();
      const again = await this.tryWith(trial, tried);
      if (!again?.measuredFps || this.stop.aborted) return undefined;
      const isCured = !again.findings.some(({ code }) => code === 'slow-rate');
      result = { trial, tried, cure: isCured ? tried : undefined, fpsAfter: again.measuredFps };
      if (isCured) break;
    }
    if (result) this.results.push(result);
    return result;
  }

  /** Undefined if the camera would not take the settings. They are put back whatever happens. */
  private async tryWith(trial: Trial, settings: Settings): Promise<Trial | undefined> {
    const { camera } = this;
    const before = Object.entries(storedValues(camera.knownControls)).filter(([name]) => name in settings);
    const wanted = Object.entries(settings).map(([name, value]) => [name, String(value)] as const);
    try {
      const set = await attempt(() => camera.useControls((board) => board.assign(wanted)));
      return 'problem' in set ? undefined : await tryMode(camera, modeOfTrial(trial), this.stop);
    } finally {
      await attempt(() => camera.useControls((board) => board.apply(Object.fromEntries(before))));
    }
  }
}
