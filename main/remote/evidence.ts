/** What a board's shell can see of its cameras: sysfs, and with enough rights uvcvideo's counters and the kernel's log. */
import { orNothing } from '../../core/common/or-nothing';
import type { Witness } from '../../native/ffi/kernel';
import { mount, numberAt, resolved } from '../../native/usb/attributes';
import { readUsbCamera } from '../../native/usb/sysfs';
import { uvcCounters, uvcParameters } from '../../native/usb/witness';
import { Answers } from './answers';
import type { Board } from './board';
import { quoted } from './ssh/words';
import { COUNTERS_SCRIPT, SysfsCopy, USB_SCRIPT } from './sysfs';
import { linesOf } from './v4l2/fields';

const LOG_HEADING = 'kernel log\n';
const LOG_SCRIPT = `dmesg >/dev/null 2>&1 && printf ${quoted(LOG_HEADING)} && dmesg | tail -n 100`;

let boards = 0;

export class BoardEvidence {
  private readonly root = `/board-${++boards}`;
  /** The counters change all the time, and are quick to read. */
  private readonly countersRoot = `${this.root}-counters`;
  private readonly usb: Answers<void>;
  private readonly log: Answers<string[] | undefined>;

  constructor(private readonly board: Board) {
    this.usb = new Answers(board, USB_SCRIPT, (text) => mount(this.root, new SysfsCopy(this.root, text)));
    this.log = new Answers(board, `${COUNTERS_SCRIPT}\n${LOG_SCRIPT}`, (text) => {
      const [counters, ...log] = text.split(LOG_HEADING);
      mount(this.countersRoot, new SysfsCopy(this.countersRoot, counters));
      return log.length > 0 ? linesOf(log.join('')).filter(Boolean) : undefined;
    });
  }

  sysfs(): string {
    this.usb.now();
    return this.root;
  }

  witness(path: string): Witness {
    const { root, countersRoot } = this;
    // Evidence is gathered after a lost connection too.
    const lines = (): string[] | undefined => orNothing(() => this.log.latest());
    const renew = (): void => orNothing(() => this.usb.keep(this.board.run(USB_SCRIPT)));
    let lastSeen = lines()?.at(-1);
    let isFirst = true;
    return {
      usb: () => {
        // Later, it is asked for the setting of a stream that has just started.
        if (isFirst) this.sysfs();
        else renew();
        isFirst = false;
        return readUsbCamera(path, root);
      },
      metadataNode: () => undefined,
      parameters: () => uvcParameters(root),
      counters(camera) {
        lines();
        return uvcCounters(camera, countersRoot);
      },
      newLogLines() {
        const all = lines();
        const news = all?.slice(all.lastIndexOf(lastSeen ?? '') + 1);
        lastSeen = all?.at(-1) ?? lastSeen;
        return news?.map((line) => line.replace(/^\[[ \d.]+\] /, ''));
      },
      addressAt(port) {
        renew();
        return numberAt(`${resolved(`${root}/bus/usb/devices/${port}`) ?? root}/devnum`);
      },
      close: () => undefined,
    };
  }
}
