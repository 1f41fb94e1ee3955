/**
 * Every feature, with about what one unit of it adds to the log of a layout's odds.
 * The search prunes by these, so what it finds does not depend on the fitted weights; and the fitting starts from them.
 */
// prettier-ignore
export const ROUGH_WEIGHTS: Readonly<Partial<Record<string, number>>> = {
  // Rows.
  echo: 1.5, broadEcho: 2.5, furtherEcho: 1, echoAboveChance: 0.5, clearEcho: 1, strongerEchoBeside: -1.5,
  echoWithinRow: -2, echoWithinPlanarRow: -1, echoOnlyInPairs: -1, mosaicEchoesEachRow: -1, mosaicWithoutDetail: 1.5,
  tiled: 0, tilesJoin: 2,
  // Sizes and names.
  commonness: 0.7, largeGrey: -1, familiarSize: 3.2, usualAspect: 0.8, stretched: -1.2, veryStretched: -1.5, tiny: -0.3,
  oddSides: -0.6, oddSubsampledSides: -1, roundSides: 0.5, namedFormat: 3, namedSize: 4,
  // Padding.
  padded: -3.3, paddedToNoRoundNumber: -1.5, paddingIsFiller: 1.5, paddingIsBorder: -3, keepsZeros: -1, keepsFiller: -1,
  seamAtPadding: 0.8, seamAtRowStart: 1, seamWithinRow: -0.5, seamWithinRowAsSharp: -0.7,
  // Planes and frames.
  planar: 0, jumpToSecondPlane: 1, noJumpToSecondPlane: -2, threePlanes: -0.5, jumpToThirdPlane: 1, jumpWithinPlane: -0.4,
  planarRgb: -2, rgbPlanesAlike: 3, rgbPlanesDifferInLevel: 0.5,
  severalFrames: -1.5, frameCount: -0.2, jumpToNextFrame: 1, framesAlike: 1.3, framesUnalike: -5, framesDifferInLevel: -0.5,
  repeatsWithinFrame: -1, repeatsClearly: -3,
  // Bytes outside the frames.
  header: -4.7, trailer: -4.7, headerAndTrailer: 1.5, gaps: -0.5, lastFrameCut: -0.5, oddHeader: -0.5, fillsPages: 3,
  shareLeftOut: -3, leavesWholeRows: -2, headerIsStrange: 0.5, headerIsPicture: -2, trailerIsStrange: 0.6, trailerIsPicture: -2,
  startIsStrange: -0.4, endIsStrange: -0.5,
  // Samples.
  costAcross: -3, smallCostAcross: -10, slightCostAcross: -8, costDown: -3, smallCostDown: -5, slightCostDown: -15,
  rougherDown: -1.5, rougherAcross: -0.5, noise: -1, incompressible: -0.5,
  deep: 0, strayBits: -4, wastedBits: -2, floats: 2, wildFloats: -8,
  ycbcr: 2.5, chromaOffNeutral: -0.4, chromaFarOffNeutral: -1.2, greenOrMagenta: -0.7, chromaRougherThanLuma: -1.7, chromaAsLuma: -0.8,
  rgb: 0.5, channelsAgree: 2, channelsUnequallyRough: -1.6, channelsAlikeInLevel: -0.5,
  chessboardInLuma: -2, stripesInLuma: -2, deepPatternInLuma: -2,
  mosaic: -2.5, chessboardInMosaic: 1, faintChessboardInMosaic: 2.5, onlyStripesInMosaic: -2, depthOfMosaic: 0.3,
  shallowMosaic: -3, greensDiffer: -4,
  // That no layout found is right.
  none: 2,
};
