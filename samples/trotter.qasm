// Twenty Trotter steps of a transverse-field Ising ring on four spins.
OPENQASM 3.0;
include "stdgates.inc";

gate zz(theta) a, b { cx a, b; rz(theta) b; cx a, b; }
gate step a, b, c, d {
  zz(0.1) a, b;
  zz(0.1) c, d;
  zz(0.1) b, c;
  zz(0.1) d, a;
  rx(0.05) a;
  rx(0.05) b;
  rx(0.05) c;
  rx(0.05) d;
}

qubit[4] q;
step q[0], q[1], q[2], q[3];
step q[0], q[1], q[2], q[3];
step q[0], q[1], q[2], q[3];
step q[0], q[1], q[2], q[3];
step q[0], q[1], q[2], q[3];
step q[0], q[1], q[2], q[3];
step q[0], q[1], q[2], q[3];
step q[0], q[1], q[2], q[3];
step q[0], q[1], q[2], q[3];
step q[0], q[1], q[2], q[3];
step q[0], q[1], q[2], q[3];
step q[0], q[1], q[2], q[3];
step q[0], q[1], q[2], q[3];
step q[0], q[1], q[2], q[3];
step q[0], q[1], q[2], q[3];
step q[0], q[1], q[2], q[3];
step q[0], q[1], q[2], q[3];
step q[0], q[1], q[2], q[3];
step q[0], q[1], q[2], q[3];
step q[0], q[1], q[2], q[3];
