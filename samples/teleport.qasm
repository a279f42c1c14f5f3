// Teleports ry(0.9)|0>, measuring midway, and turns it further. result[0] is 1 with probability sin(0.65)^2.
OPENQASM 3.0;
include "stdgates.inc";

qubit[3] q;
bit[2] message;
bit[1] result;
ry(0.9) q[0];
h q[1];
cx q[1], q[2];
cx q[0], q[1];
h q[0];
message[0] = measure q[0];
message[1] = measure q[1];
if (message[1]) { x q[2]; }
if (message[0]) { z q[2]; }
ry(0.4) q[2];
result[0] = measure q[2];
