/** One model with every kind of either-or condition, in each format that holds them. */
const lp = `Minimize
 obj: x + y + z + n + on
Subject To
 cap: on = 1 -> x + y <= 4
 idle: on = 0 -> z = 0
Bounds
 2 <= x <= 8
 n >= 3
Binaries
 on
Generals
 n
Semi-Continuous
 x n
SOS
 pick: S1:: x:1 y:2
 bend: S2:: z:3 x:-1 y:2
End
`;

const mps = `NAME m
ROWS
 N obj
 L cap
 E idle
COLUMNS
 x obj 1 cap 1
 y obj 1 cap 1
 z obj 1 idle 1
 n obj 1
 on obj 1
RHS
 rhs cap 4
BOUNDS
 LO b x 2
 SC b x 8
 LO b n 3
 SI b n 1e30
 BV b on
SOS
 S1 pick
  x 1
  y 2
 S2 bend
  z 3
  x -1
  y 2
INDICATORS
 IF cap on 1
 IF idle on 0
ENDATA
`;

const json = `{
  "variables": [
    { "name": "x", "type": "semi-continuous", "lower": 2, "upper": 8 },
    { "name": "y" },
    { "name": "z" },
    { "name": "n", "type": "semi-integer", "lower": 3 },
    { "name": "on", "type": "binary" }
  ],
  "objective": { "linear": { "x": 1, "y": 1, "z": 1, "n": 1, "on": 1 } },
  "constraints": [
    { "name": "cap", "linear": { "x": 1, "y": 1 }, "upper": 4, "indicator": { "variable": "on" } },
    { "name": "idle", "linear": { "z": 1 }, "lower": 0, "upper": 0, "indicator": { "variable": "on", "value": 0 } }
  ],
  "sos": [
    { "name": "pick", "type": 1, "variables": ["x", "y"] },
    { "name": "bend", "type": 2, "variables": ["z", "x", "y"], "weights": [3, -1, 2] }
  ]
}
`;

export const LOGIC_SAMPLES = { lp, mps, json };
