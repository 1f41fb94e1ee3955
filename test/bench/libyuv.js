/** Every layout that libyuv converts to RGBA, on one thread. Its time counts only once its picture agrees with ours. */
import { render } from '../../core/decode/render';
import { psnr } from '../support/pixels';
import { rasterFrom } from '../support/samples';
import { alignedBytes, frameOf, HD, inPlace, placedRaster, UHD } from './frames';
import { LIBYUV, libyuvFor } from './peers';
import { heading, isWanted, race, row, share } from './report';

const MOST = 2;
const LEAST_PSNR = 38;
/** One pixel in this many is compared. */
const COMPARED_EVERY = 61;

const somePixels = (data, isSwapped) => ({
  data: new Uint8Array(4 * Math.floor(data.length / 4 / COMPARED_EVERY)).map(
    (_, at) => data[4 * COMPARED_EVERY * (at >> 2) + ((at & 3) ^ (isSwapped && at % 2 === 0 ? 2 : 0))],
  ),
});

for (const size of [HD, UHD]) {
  const out = alignedBytes(4 * size.width * size.height);
  heading(
    `To RGBA at ${size.width}x${size.height}: our time as a share of libyuv's`,
    'format',
    'libyuv',
    'its ms',
    "with the frame in the kernels' memory",
    'with the frame elsewhere, so that its rows are copied',
  );
  for (const [format, name, choices] of LIBYUV) {
    if (!isWanted(`${format} ${name} ${size.height}`)) continue;
    const reading = { format, ...size, ...choices };
    const elsewhere = rasterFrom(frameOf(reading), reading);
    const placed = placedRaster(elsewhere.picture.data, reading);
    const ours = inPlace(() => render(placed));
    const [peer, direct] = race([libyuvFor(name, placed, out), ours], 15, 15);
    const [peerAgain, copied] = race([libyuvFor(name, elsewhere, out), () => render(elsewhere)], 7, 3);
    const agreement = psnr(somePixels(ours().data), somePixels(out, name.includes('ToARGB')));
    const shares = [share(direct, peer, MOST), share(copied, peerAgain)];
    row(
      format,
      name,
      peer.toFixed(2),
      ...(agreement < LEAST_PSNR ? [`differs (${agreement.toFixed(0)} dB)`, ''] : shares),
    );
  }
}
