/** A board: its connection, and the programs that it has. */
import type { BoardAddress } from '../../core/model/board-address';
import { attempt, Failure } from '../../core/model/failure';
import { Turns } from '../../core/common/turns';
import { Shell } from './ssh/shell';

const PROGRAMS = ['v4l2-ctl', 'media-ctl', 'cat', 'sleep', 'grep'] as const;
type Program = (typeof PROGRAMS)[number];

const SURVEY = `
for name in ${PROGRAMS.join(' ')}; do command -v $name >/dev/null && echo "has $name"; done
v4l2-ctl --help-streaming`;

const ANSWER_SECONDS = 40;
/** An answer may be behind 2 MB of frames. */
const CROWDED_ANSWER_SECONDS = 240;

const INSTALL =
  'install v4l-utils there: "sudo apt install v4l-utils", or in Yocto the packages v4l-utils and media-ctl, or in Buildroot BR2_PACKAGE_LIBV4L_UTILS';

export class Board {
  /** It goes up whenever something is set, which outdates all earlier answers. */
  changes = 0;
  /** While frames fill the link, a call may wait for seconds behind them. */
  streams = 0;
  /** What one run of a program there takes, there and back. */
  callMilliseconds = 0;
  /** How long this thread has stood still for answers, in all. */
  blockedMilliseconds = 0;
  private readonly turns = new Turns();
  private survey = '';
  private shell?: Shell;

  constructor(readonly address: BoardAddress) {}

  /** Does nothing more than ask, if the connection is up. */
  connect(stop?: AbortSignal): Promise<void> {
    return this.turns.take(async () => {
      if (this.shell && 'value' in (await attempt(() => this.runLater(':')))) return;
      this.shell = await Shell.open(this.address, stop);
      this.changes++;
      const start = performance.now();
      this.survey = await this.runLater(SURVEY);
      this.callMilliseconds = performance.now() - start;
    });
  }

  run(script: string): string {
    const start = performance.now();
    const answer = this.connected.run(script, this.patience);
    this.blockedMilliseconds += performance.now() - start;
    return answer;
  }

  runLater(script: string): Promise<string> {
    return this.connected.runLater(script, this.patience);
  }

  has(program: Program): boolean {
    return this.survey.split('\n').includes(`has ${program}`);
  }

  need(...programs: Program[]): void {
    const missing = programs.filter((program) => !this.has(program));
    if (missing.length === 0) return;
    const remedy = missing[0].endsWith('-ctl') ? INSTALL : "add that to the board's BusyBox or coreutils";
    throw new Failure('unsupported', `${this.address.board} has no ${missing.join(' and no ')}`, remedy);
  }

  /** Whether its `v4l2-ctl` is new enough for one of the options of streaming. */
  knows(option: string): boolean {
    return this.survey.includes(option);
  }

  private get patience(): number {
    return this.streams > 0 ? CROWDED_ANSWER_SECONDS : ANSWER_SECONDS;
  }

  private get connected(): Shell {
    if (this.shell) return this.shell;
    throw new Failure('disconnected', `${this.address.board} is not connected`, 'connect again');
  }
}
