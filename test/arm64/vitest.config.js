import base from '../../vitest.config.js';

const include = ['test/arm64/*.test.js', 'test/native/videodev.test.js'];

export default { ...base, test: { ...base.test, include, testTimeout: 900_000, hookTimeout: 900_000 } };
