import type { DoctorReport } from '../../../core/diagnosis/doctor/report';
import type { Rect } from '../../../core/formats/byte-map';
import type { MeasuredSource } from '../../../core/measure/saved';
import { Failure } from '../../../core/model/failure';
import type { ReadingChanges } from '../../../core/model/reading';
import { defaultValues, storedValues } from '../../../core/model/standard-controls';
import type { Control, IoctlRecord, ModeRequest, Modes } from '../../../core/model/source';
import type { ControlBoard } from '../../../native/v4l2/controls/board';
import type { Camera } from '../../sources/camera/camera';
import { isCamera } from '../../sources/open';
import type { Emit } from '../thread';
import type { Feed } from './feed';
import type { Session } from './session';

/** Only when it is needed, since it brings every check with it and would slow the first picture. */
const loadDoctor = (): Promise<typeof import('../../checking/doctor/doctor')> => import('../../checking/doctor/doctor');

/** What can be asked of a session's source when that is a camera. */
export class CameraWork {
  private doctoring = new AbortController();
  private sweeping = new AbortController();
  private report?: DoctorReport;

  constructor(
    private readonly session: Session,
    private readonly emit: Emit,
  ) {}

  modes(): Modes {
    return this.open.camera.modes();
  }

  setMode(request: ModeRequest): Promise<void> {
    return this.session.turns.take(() => {
      const { camera, feed } = this.open;
      return feed.whileStopped(() => camera.setMode(request));
    });
  }

  controls(): readonly Control[] {
    return this.open.camera.knownControls;
  }

  setControls(values: Readonly<Record<string, string>>): Promise<string[]> {
    return this.changeControls((board) => board.assign(Object.entries(values)));
  }

  retryControl(name: string): Promise<void> {
    return this.open.camera.useControls((board) => board.retry(name));
  }

  /** With no values, the defaults. Gives the names of those refused. */
  applyControls(values?: Record<string, string>): Promise<string[]> {
    return this.changeControls(async (board) => board.apply(values ?? defaultValues(await board.list())));
  }

  async controlValues(): Promise<Record<string, string>> {
    return storedValues(await this.open.camera.useControls((board) => board.list()));
  }

  ioctlLog(): IoctlRecord[] {
    const source = this.session.feed?.source;
    return isCamera(source) ? source.device.log.records() : [];
  }

  doctor(allRates: boolean): Promise<DoctorReport> {
    this.doctoring = new AbortController();
    return this.takeOver(this.doctoring.signal, async (camera, stop) => {
      const { doctor } = await loadDoctor();
      this.report = await doctor(camera, {
        scope: { allRates },
        wantsPictures: true,
        stop,
        onProgress: (progress) => this.emit({ type: 'doctor', progress }),
      });
      return this.report;
    });
  }

  stopDoctor(): void {
    this.doctoring.abort();
  }

  async doctorReportFile(hasPictures: boolean): Promise<Uint8Array> {
    if (!this.report) throw new Failure('unsupported', 'There is no report yet', 'let the doctor try the camera first');
    const { reportFile } = await loadDoctor();
    return reportFile(this.report, hasPictures);
  }

  sweep(changes: ReadingChanges, region?: Rect): Promise<MeasuredSource> {
    this.sweeping = new AbortController();
    return this.takeOver(this.sweeping.signal, async (camera, stop) => {
      const { sweepTransfer } = await import('../../measuring/sweep-transfer');
      const onProgress = (done: number, total: number): void => this.emit({ type: 'sweep', progress: { done, total } });
      return sweepTransfer(camera, { changes, region, stop, onProgress });
    });
  }

  stopSweep(): void {
    this.sweeping.abort();
  }

  private get open(): { camera: Camera; feed: Feed } {
    const { feed } = this.session;
    if (feed && isCamera(feed.source)) return { camera: feed.source, feed };
    throw new Failure('unsupported', 'No camera is open', 'choose one');
  }

  /** For work that runs streams of its own. The picture stands still meanwhile. */
  private takeOver<T>(stopped: AbortSignal, work: (camera: Camera, stop: AbortSignal) => Promise<T>): Promise<T> {
    return this.session.turns.take(() => {
      const { camera, feed } = this.open;
      if (feed.recording?.isWriting)
        throw new Failure('busy', 'The camera is being recorded', 'stop the recording first');
      return feed.whileStopped(() => work(camera, AbortSignal.any([stopped, feed.closed])));
    });
  }

  private async changeControls<T>(change: (board: ControlBoard) => Promise<T>): Promise<T> {
    const { camera, feed } = this.open;
    try {
      return await camera.useControls((board) => change(board).finally(() => board.reread()));
    } finally {
      feed.run?.restartPace();
      feed.tellInfo();
    }
  }
}
