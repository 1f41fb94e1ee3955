/** The two forms in which usbmon gives the traffic of a bus. */
import { Failure } from '../../model/failure';
import { signed, type FileKind } from '../kind';
import { isUsbCapture } from './packets';

export const BUS_CAPTURE: FileKind = {
  name: 'a bus capture',
  manual: '[USB traffic](webcams.md#bus-captures) as pcap or pcapng. Not through a pipe.',
  matches: isUsbCapture,
  givesWayTo: 'skip',
  refusePipe: () =>
    new Failure('unsupported', 'A bus capture cannot be read through a pipe', 'save it, and name its file'),
};

const CAPTURE_WHOLE = 'capture with "tcpdump -i usbmonN -w FILE", where N is the bus';

export const USBMON_TEXT: FileKind = {
  name: "usbmon's text",
  manual: `Refused: ${CAPTURE_WHOLE}.`,
  // Like "ffff8881 3575914555 C Zi:1:002:1".
  matches: signed(/^[\da-f]{8,16} \d+ [SCE] [CZIB][io]:/),
  givesWayTo: 'skip',
  refuse: (name) =>
    new Failure(
      'unsupported',
      `${name} is usbmon's text, which keeps only the first bytes of each transfer`,
      CAPTURE_WHOLE,
    ),
};
