// UVC's own controls, under the names that v4l2-ctl gives them.

export const Unit = { camera: 1, processing: 2, output: 3 };

const camera = (selector, bit, size, more) => ({ unit: Unit.camera, selector, bit, size, ...more });
const processing = (selector, bit, size, more) => ({ unit: Unit.processing, selector, bit, size, ...more });

/** auto_exposure holds one of these bits, not V4L2's menu index. Its step is the mask of those that are offered. */
export const Exposure = { manual: 1, auto: 2, shutterPriority: 4, aperturePriority: 8 };

export const exposureIsAutomatic = (value) =>
  Boolean(value('auto_exposure') & (Exposure.auto | Exposure.aperturePriority));

/**
 * `bit` is the control's place in its unit's bmControls. `fields` is how many numbers of `size` bytes it holds.
 * `locked` tells whether an automatic mode has taken it over.
 */
export const standardControls = {
  auto_exposure: camera(2, 1, 1, { mask: true }),
  exposure_dynamic_framerate: camera(3, 2, 1),
  exposure_time_absolute: camera(4, 3, 4, { locked: exposureIsAutomatic }),
  focus_absolute: camera(6, 5, 2, { locked: (value) => value('focus_automatic_continuous') }),
  focus_automatic_continuous: camera(8, 17, 1),
  iris_absolute: camera(9, 7, 2),
  zoom_absolute: camera(11, 9, 2),
  pan_tilt_absolute: camera(13, 11, 4, { signed: true, fields: 2 }),
  privacy: camera(17, 18, 1),

  backlight_compensation: processing(1, 8, 2),
  brightness: processing(2, 0, 2, { signed: true }),
  contrast: processing(3, 1, 2),
  gain: processing(4, 9, 2),
  power_line_frequency: processing(5, 10, 1),
  hue: processing(6, 2, 2, { signed: true }),
  saturation: processing(7, 3, 2),
  sharpness: processing(8, 4, 2),
  gamma: processing(9, 5, 2),
  white_balance_temperature: processing(10, 6, 2, { locked: (value) => value('white_balance_automatic') }),
  white_balance_automatic: processing(11, 12, 1),
};
