/** Transfer curves by arithmetic, to the precision of a float, which no table of a useful size gives. */
import { nearestWhole } from './deep';
import { mulAdd } from './floats';
import { Block, PowerCurve, VECTOR } from './records';

const MANTISSA_BITS = 23;
const ROOT_HALF_BITS = 0x3f3504f3;
const LN2: f32 = 0.6931471805599453;

/** @inline */
function all(value: f32): v128 {
  return f32x4.splat(value);
}

/** With the mantissa m between √½ and √2, ln m is 2 (t + t³/3 + t⁵/5 + t⁷/7), where t is (m − 1) / (m + 1). */
/** @inline */
function log2(x: v128): v128 {
  const exponent = i32x4.shr_s(i32x4.sub(x, i32x4.splat(ROOT_HALF_BITS)), MANTISSA_BITS);
  const mantissa = i32x4.sub(x, i32x4.shl(exponent, MANTISSA_BITS));
  const t = f32x4.div(f32x4.sub(mantissa, all(1)), f32x4.add(mantissa, all(1)));
  const square = f32x4.mul(t, t);
  let series = mulAdd(square, all(2 / LN2 / 7), all(2 / LN2 / 5));
  series = mulAdd(square, series, all(2 / LN2 / 3));
  series = mulAdd(square, series, all(2 / LN2));
  return mulAdd(t, series, f32x4.convert_i32x4_s(exponent));
}

/** Taylor's series for the fraction, and the whole part added to the exponent. */
/** @inline */
function exp2(x: v128): v128 {
  const bounded = f32x4.pmax(x, all(-120));
  const whole = nearestWhole(bounded);
  const rest = f32x4.mul(f32x4.sub(bounded, f32x4.convert_i32x4_s(whole)), all(LN2));
  let series = mulAdd(rest, all(1.0 / 720), all(1.0 / 120));
  series = mulAdd(rest, series, all(1.0 / 24));
  series = mulAdd(rest, series, all(1.0 / 6));
  series = mulAdd(rest, series, all(0.5));
  series = mulAdd(rest, series, all(1));
  series = mulAdd(rest, series, all(1));
  return i32x4.add(series, i32x4.shl(whole, MANTISSA_BITS));
}

/** Takes one channel of a row of Blocks through a PowerCurve. `channel` points at that of the first. */
export function applyPower(channel: usize, count: i32, curve: usize): void {
  const knee = v128.load32_splat(curve, PowerCurve.knee);
  const slope = v128.load32_splat(curve, PowerCurve.slope);
  const gainBefore = v128.load32_splat(curve, PowerCurve.gainBefore);
  const liftBefore = v128.load32_splat(curve, PowerCurve.liftBefore);
  const power = v128.load32_splat(curve, PowerCurve.power);
  const gainAfter = v128.load32_splat(curve, PowerCurve.gainAfter);
  const liftAfter = v128.load32_splat(curve, PowerCurve.liftAfter);
  const end = channel + count * VECTOR;
  do {
    const value = v128.load(channel);
    const size = v128.and(value, i32x4.splat(0x7fffffff));
    const raised = exp2(f32x4.mul(log2(mulAdd(size, gainBefore, liftBefore)), power));
    const result = v128.bitselect(f32x4.mul(size, slope), mulAdd(raised, gainAfter, liftAfter), f32x4.le(size, knee));
    v128.store(channel, v128.xor(result, v128.xor(value, size)));
    channel += Block.size;
  } while (channel < end);
}
