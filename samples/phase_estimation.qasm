// Estimates a phase of 0.3 turns to four bits. The likeliest estimate is 5/16.
OPENQASM 3.0;
include "stdgates.inc";

qubit[4] counting;
qubit eigenstate;
bit[4] estimate;
x eigenstate;
h counting;
cp(1 * 2 * pi * 0.3) counting[0], eigenstate;
cp(2 * 2 * pi * 0.3) counting[1], eigenstate;
cp(4 * 2 * pi * 0.3) counting[2], eigenstate;
cp(8 * 2 * pi * 0.3) counting[3], eigenstate;
swap counting[0], counting[3];
swap counting[1], counting[2];
h counting[0];
cp(-pi/2) counting[0], counting[1];
h counting[1];
cp(-pi/4) counting[0], counting[2];
cp(-pi/2) counting[1], counting[2];
h counting[2];
cp(-pi/8) counting[0], counting[3];
cp(-pi/4) counting[1], counting[3];
cp(-pi/2) counting[2], counting[3];
h counting[3];
estimate = measure counting;
