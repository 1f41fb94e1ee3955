/** A copy of the parts of a board's sysfs that tell of USB cameras, made with a shell's own commands and `od`. */
import { basename, dirname } from 'node:path/posix';
import type { Tree } from '../../native/usb/attributes';
import { linesOf } from './v4l2/fields';

const OF_DEVICES = 'busnum devnum speed idVendor idProduct power/control power/runtime_status port/over_current_count';
const STRINGS = 'manufacturer product serial';
const OF_INTERFACES = 'bInterfaceClass bAlternateSetting ep_*/type video4linux/*/index';
const HUB_CLASS = '09';
const DEEPEST_PATH = 40;
const MOST_LINES = 100_000;

const SHOW = `
show() {
  for name; do
    [ -r "$name" ] || continue
    echo "file $PWD/$name"
    while read -r line; do echo " $line"; done <"$name"
  done
}`;

/** As in native/usb/attributes.ts, what waits for a lock is never read from a hub. */
export const USB_SCRIPT = `${SHOW}
exec 2>/dev/null
for link in /sys/class/video4linux/*; do cd -P "$link" && echo "link $link $PWD"; done
for link in /sys/bus/usb/devices/*; do
  cd -P "$link" || continue
  echo "link $link $PWD"
  show ${OF_DEVICES} ${OF_INTERFACES}
  [ -e port/peer ] && echo "file $PWD/port/peer"
  [ driver -ef /sys/bus/usb/drivers/uvcvideo ] && echo "link $PWD/driver /sys/bus/usb/drivers/uvcvideo" && show interface
  read -r class <bDeviceClass && [ "$class" != ${HUB_CLASS} ] || continue
  show ${STRINGS}
  for name in descriptors bos_descriptors; do [ -r $name ] && echo "octal $PWD/$name" && od -v -b $name; done
done
cd /sys/module/uvcvideo/parameters && show *`;

export const COUNTERS_SCRIPT = `${SHOW}
cd /sys/kernel/debug/usb/uvcvideo 2>/dev/null && show */stats`;

/** A line of text behind a space, or one of `od`: an offset, and then bytes in octal. */
function bytesIn(line: string): Buffer {
  if (line.startsWith(' ')) return Buffer.from(`${line.slice(1)}\n`);
  const [, ...bytes] = line.trim().split(/ +/);
  return Buffer.from(bytes.map((byte) => parseInt(byte, 8)));
}

export class SysfsCopy implements Tree {
  private readonly files = new Map<string, Buffer[]>();
  private readonly links = new Map<string, string>();
  private readonly folders = new Map<string, Set<string>>();

  /** `root` stands for the board's `/sys`. Nothing that the board says can lead out of it. */
  constructor(
    private readonly root: string,
    text: string,
  ) {
    let pieces: Buffer[] = [];
    for (const line of linesOf(text).slice(0, MOST_LINES)) {
      const [, kind, path, target] = /^(file|octal|link) \/sys(\/.*?)(?: \/sys(\/.*))?$/.exec(line) ?? [];
      if (kind) pieces = [];
      if (kind === 'link') this.links.set(this.note(path), this.note(target ?? path));
      else if (kind) this.files.set(this.note(path), pieces);
      else pieces.push(bytesIn(line));
    }
  }

  entries(folder: string): string[] {
    return [...(this.folders.get(folder) ?? [])];
  }

  resolved(path: string): string | undefined {
    return this.links.get(path);
  }

  bytes(path: string): Buffer | undefined {
    // A hub's device number leads to this machine's udev files.
    const pieces = basename(path) === 'dev' ? undefined : this.files.get(path);
    return pieces && Buffer.concat(pieces);
  }

  /** Gives its path under the root. */
  private note(path: string): string {
    const names = path.split('/').filter((name) => !/^\.{0,2}$/.test(name));
    const whole = [this.root, ...names.slice(0, DEEPEST_PATH)].join('/');
    for (let each = whole; each !== this.root; each = dirname(each)) {
      const siblings = this.folders.get(dirname(each)) ?? new Set();
      this.folders.set(dirname(each), siblings.add(basename(each)));
    }
    return whole;
  }
}
