import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Unpacks the sample archives once for the whole run. Tests also make their own folders in here. */
export default function setUp() {
  const folder = mkdtempSync(join(tmpdir(), 'planescope-test-'));
  for (const [name, archive] of Object.entries({
    corpus: '../fixtures/vivid-corpus.tar.xz',
    gstreamer: '../fixtures/gstreamer-frames.tar.xz',
    peers: '../fixtures/peers.tar.xz',
    vendor: '../fixtures/vendor.tar.xz',
  })) {
    mkdirSync(join(folder, name));
    execFileSync('tar', ['xf', join(import.meta.dirname, archive), '-C', join(folder, name)]);
  }
  process.env.PLANESCOPE_TEST_FOLDER = folder;
  return () => rmSync(folder, { recursive: true, force: true });
}
