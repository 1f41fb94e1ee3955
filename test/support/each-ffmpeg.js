import { afterEach, beforeEach, describe, vi } from 'vitest';
import { newestFfmpegFolder } from './videos.js';

/** Defines tests twice: with the system's ffmpeg on the PATH, and with the newest. */
export function withEachFfmpeg(define) {
  describe("with the system's ffmpeg", () => define({ isNewest: false }));
  describe('with the newest ffmpeg', { tags: ['slow'] }, () => {
    beforeEach((context) => {
      vi.stubEnv('PATH', `${newestFfmpegFolder(context)}:${process.env.PATH}`);
    });
    afterEach(() => {
      vi.unstubAllEnvs();
    });
    define({ isNewest: true });
  });
}
