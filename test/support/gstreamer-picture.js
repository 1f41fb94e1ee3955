/** The picture in gstreamer-frames.tar.xz. Its size makes GStreamer pad rows and planes, and takes several tiles. */
export const GSTREAMER_SIZE = { width: 70, height: 35 };

/** A 16-bit sample. The picture repeats every 13 pixels, to pack small, and its chroma is flat in blocks of 4×4. */
export function gstreamerSample(component, x, y) {
  const block = 'UV'.includes(component) ? 4 : 1;
  const place = (Math.floor(x / block) + 5 * Math.floor(y / block)) % 13;
  return Math.imul(place * 256 + component.charCodeAt(0), 0x9e3779b1) >>> 16;
}
