/** The page's own clipboard needs the focus and a gesture, and a click in a native menu gives neither. */
import { clipboard, ClipboardItem, nativeImage, type NativeImage } from 'electron';

/** Electron 33 has this, and 45 has `ClipboardItem` instead. */
type OlderClipboard = { writeImage?(image: NativeImage): void };

/** Text, or the bytes of a PNG. */
export async function copy(contents: string | Uint8Array): Promise<void> {
  const older = clipboard as OlderClipboard;
  if (typeof contents === 'string') await clipboard.writeText(contents);
  else if (older.writeImage) older.writeImage(nativeImage.createFromBuffer(Buffer.from(contents)));
  else await clipboard.write([new ClipboardItem({ 'image/png': new Blob([contents.slice()], { type: 'image/png' }) })]);
}
