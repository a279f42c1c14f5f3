OPENQASM 3.0;
include "stdgates.inc";
qubit[2] q;
bit[2] c;
h q;
rz(0.3) q;
cx q[0], q[1];
rx(pi/8) q[0];
c = measure q;
