/** `v4l2-ctl` on one node of a board, with what it last answered. */
import { Failure } from '../../../core/model/failure';
import { SystemError } from '../../../native/ffi/kernel';
import { Answers } from '../answers';
import type { Board } from '../board';
import { openingErrorIn, refusalIn } from '../errors';
import { commandOf, lastWords } from '../ssh/words';
import { parseControls, type ListedControl } from './control-list';
import { LIST_OPTIONS, parseLists, type Lists } from './lists';
import { parseState, STATE_OPTIONS, type State } from './state';

const CONTROL_OPTIONS = [...STATE_OPTIONS, '--list-ctrls-menus'];
const MOST_KEPT = 256;

export class Tool {
  readonly state: Answers<State>;
  readonly lists: Answers<Lists>;
  /** Their run gives the state as well, since a camera looks at its format after its controls. */
  readonly controls: Answers<ListedControl[]>;
  private readonly others = new Map<string, Answers<string>>();

  constructor(
    readonly board: Board,
    readonly path: string,
  ) {
    this.state = new Answers(board, this.command(STATE_OPTIONS), (text) => this.stateIn(text));
    this.lists = new Answers(board, this.command(LIST_OPTIONS), (text) => parseLists(opened(text)));
    this.controls = new Answers(board, this.command(CONTROL_OPTIONS), (text) => {
      this.state.keep(text);
      return parseControls(text);
    });
  }

  command(options: readonly string[]): string {
    return commandOf('v4l2-ctl', '-d', this.path, ...options);
  }

  /** For an option that changes nothing. */
  asking(option: string): Answers<string> {
    if (this.others.size > MOST_KEPT) this.others.clear();
    const answers = this.others.get(option) ?? new Answers(this.board, this.command([option]), opened);
    this.others.set(option, answers);
    return answers;
  }

  /** `calls` is a pattern for the ioctls that the option makes. Gives what was printed. */
  set(option: string, calls: string): string {
    this.board.changes++;
    const { text } = this.state.keep(this.board.run(this.command([option, ...STATE_OPTIONS])));
    const refusal = refusalIn(text, calls);
    if (refusal) throw refusal;
    return text;
  }

  async setControl(option: string): Promise<void> {
    const text = await this.board.runLater(this.command([option, ...CONTROL_OPTIONS]));
    this.board.changes++;
    if (/^unknown control /m.test(text)) throw new SystemError('EINVAL', 'VIDIOC_S_EXT_CTRLS');
    this.controls.keep(text);
    const refusal = refusalIn(text, 'S_CTRL|S_EXT_CTRLS');
    if (refusal) throw refusal;
  }

  private stateIn(text: string): State {
    const state = parseState(opened(text));
    // Old versions have no heading for a sub-device, but they do try its format.
    if (state.capability ?? text.includes('VIDIOC_')) return state;
    const cause = `v4l2-ctl on ${this.board.address.board} did not describe ${this.path} (${lastWords(text) || 'it said nothing'})`;
    throw new Failure('unsupported', cause, 'check that it runs there, and is of v4l-utils 1.10 or later');
  }
}

function opened(text: string): string {
  const error = openingErrorIn(text);
  if (error) throw error;
  return text;
}
