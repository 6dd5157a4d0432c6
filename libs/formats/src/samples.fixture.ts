import type { Outline } from './models.fixture';

/** The model that each of `SAMPLES` spells. */
export const PLAN: Outline = {
  sense: 'max',
  objective: { café: 3.5, y: 2, z: -1200.25, 'y*y': 1, 'y*z': -2, 1: 7 },
  rows: {
    cap: [-Infinity, { café: 1, y: 2 }, 1400],
    mix: [-2, { y: 1, z: -1 }, 8.5],
    disc: [-Infinity, { 'y*y': 1, 'y*z': 3 }, 90],
  },
  bounds: { café: [0, 40], y: [-1, 5], z: [0, 1] },
  integers: ['y', 'z'],
};

const lp = `\\ A plan
Maximize
 profit: 3.5 café + 2 y - 1200.25 z + [ 2 y^2 - 4 y * z ] / 2 + 7
Subject To
 cap: café + 2 y <= 1400
 mix: -2 <= y - z <= 8.5
 disc: [ y^2 + 3 y * z ] <= 90
Bounds
 café <= 40
 -1 <= y <= 5
Generals
 y
Binaries
 z
End
`;

const mps = `* A plan
NAME          PLAN
OBJSENSE
    MAX
ROWS
 N  profit
 L  cap
 G  mix
 L  disc
COLUMNS
    café      profit             3.5   cap                  1
    M1        'MARKER'                 'INTORG'
    y         profit               2   cap                  2
    y         mix                  1
    M2        'MARKER'                 'INTEND'
    z         profit        -1200.25   mix                 -1
RHS
    RHS       cap               1400   mix                 -2
    RHS       disc                90   profit              -7
RANGES
    RNG       mix               10.5
BOUNDS
 UP BND       café                40
 LO BND       y                   -1
 UP BND       y                    5
 BV BND       z
QUADOBJ
    y         y                    2
    y         z                   -2
QCMATRIX      disc
    y         y                    1
    y         z                  1.5
    z         y                  1.5
ENDATA
`;

const qplib = `plan
QGQ
maximize
3 # variables
3 # rows
2 # quadratic terms of the objective
2 2 2
3 2 -4
2 # default cost
2
1 3.5
3 -1200.25
7 # constant
2 # quadratic terms of the rows
3 2 2 2
3 3 2 6
4 # linear terms of the rows
1 1 1
1 2 2
2 2 1
2 3 -1
1e9 # infinity
-1e9 # lower sides
1
2 -2
90 # upper sides
2
1 1400
2 8.5
0 # lower bounds
1
2 -1
1e9 # upper bounds
2
1 40
2 5
0 # types
2
2 1
3 2
0 # starting point
0
0 # row duals
0
0 # bound duals
0
3 # variable names
1 café
2 y
3 z
3 # row names
1 cap
2 mix
3 disc
`;

const json = `{
  "variables": [
    { "name": "café", "upper": 40 },
    { "name": "y", "type": "integer", "lower": -1, "upper": 5 },
    { "name": "z", "type": "binary" }
  ],
  "objective": {
    "sense": "max",
    "linear": { "café": 3.5, "y": 2, "z": -1200.25 },
    "quadratic": [["y", "y", 1], ["z", "y", -2]],
    "constant": 7
  },
  "constraints": [
    { "name": "cap", "linear": { "café": 1, "y": 2 }, "upper": 1400 },
    { "name": "mix", "linear": { "y": 1, "z": -1 }, "lower": -2, "upper": 8.5 },
    { "name": "disc", "quadratic": [["y", "y", 1], ["y", "z", 3]], "upper": 90 }
  ]
}
`;

export const SAMPLES = { lp, mps, qplib, json };
