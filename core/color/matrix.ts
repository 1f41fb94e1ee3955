export type Vector = readonly [number, number, number];
export type Matrix = readonly [Vector, Vector, Vector];

export const mapVector = (vector: Vector, each: (value: number, index: number) => number): Vector => [
  each(vector[0], 0),
  each(vector[1], 1),
  each(vector[2], 2),
];

const rows = (make: (row: number) => Vector): Matrix => [make(0), make(1), make(2)];
const cells = (make: (row: number, column: number) => number): Matrix =>
  rows((row) => [make(row, 0), make(row, 1), make(row, 2)]);

export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const apply = (matrix: Matrix, v: Vector): Vector => [dot(matrix[0], v), dot(matrix[1], v), dot(matrix[2], v)];
export const transpose = (matrix: Matrix): Matrix => cells((row, column) => matrix[column][row]);
export const diagonal = (vector: Vector): Matrix => cells((row, column) => (row === column ? vector[row] : 0));
export const IDENTITY = diagonal([1, 1, 1]);

export const product = (...matrices: Matrix[]): Matrix =>
  matrices.reduce((a, b) => cells((row, column) => dot(a[row], transpose(b)[column])));

export function invert(m: Matrix): Matrix {
  const cofactors = cells((row, column) => {
    const r1 = (row + 1) % 3;
    const r2 = (row + 2) % 3;
    const c1 = (column + 1) % 3;
    const c2 = (column + 2) % 3;
    return m[r1][c1] * m[r2][c2] - m[r1][c2] * m[r2][c1];
  });
  const determinant = dot(m[0], cofactors[0]);
  return cells((row, column) => cofactors[column][row] / determinant);
}
