OPENQASM 3.0;
// Compiled by qcc 1.0.0, to within 0.000713 in diamond norm.
// T gates: 62 expected, 64 at most. Ancillas: 3.
// This is the compact form. Qiskit cannot load it: for that, compile with --flat.
// The bit cut_off is set if a run is cut off at t_max; the result is then void.
// qcc-report: {"schema": 1, "epsilon": 0.001, "input": {"qubits": 2, "gates": 6, "rotations": 3}, "rotations": 3, "qubits": 5, "ancillas": 3, "t_max": 2, "t_count": {"expected": 62.0, "worst": 64}, "gates": {"h": {"expected": 69.0, "worst": 74}, "t": {"expected": 146.0, "worst": 155}, "cx": {"expected": 24.0, "worst": 29}, "measure": {"expected": 4.0, "worst": 4}}, "error": {"total": 0.000713498852769509, "snapping": 0.0, "rounding": 0.0, "catalysts": 0.0001133678101387182, "synthesis": 0.0006001310426307908, "cutoff": 0.0}}
// qcc-checksum: sha256:8b721c64e2fe0abd829754ffb2906a4808ca7553021954af4cc09feb10887b83
include "stdgates.inc";
def spend(bit[7] was, int calls) -> bit[7] {
  bit[7] r = was;
  int rest = calls;
  int i = 0;
  if (r[5]) { rest = 0; }
  while (rest != 0) {
    if (r[i]) { rest = rest + 1; }
    r[i] = (rest & 1) == 1; rest = rest >> 1; i = i + 1;
  }
  return r;
}
gate S a { t a; t a; }
gate Z a { S a; S a; }
gate Sdg a { Z a; S a; }
gate Tdg a { Sdg a; t a; }
gate AND u, v, k { h k; Tdg k; cx v, k; t k; cx u, k; Tdg k; cx v, k; t k; h k; S k; }
gate HALVE u, v, c, k { cx u, c; cx v, c; cx c, u; cx c, v; AND u, v, k; cx c, k; }
def descend(qubit u, qubit c, qubit v, qubit k, bit full) -> bit {
  bit owed = 1;
  if (full) { cx u, v; owed = measure v; reset v; if (owed) { cx u, k; } } else { h v; HALVE u, v, c, k; }
  return owed;
}
gate CZ a, b { h b; cx a, b; h b; }
def ascend(qubit u, qubit c, qubit v, qubit k, bit full) {
  bit[1] odd;
  if (full) { cx u, k; reset k; } else { cx c, k; h k; odd[0] = measure k; reset k; if (odd[0]) { CZ u, v; } cx c, v; cx c, u; }
}
def rotate0(qubit u, qubit[1] c, qubit[1] b, qubit[1] k, bit[7] w) -> bit[7] {
  bit[7] r = spend(w, 1); bit f = r[6];
  if (!r[5]) { r[6] = !f; if (descend(u, c[0], b[0], k[0], f)) { r = spend(r, 1); if (!r[5]) { t k[0]; } ascend(u, c[0], b[0], k[0], f); } }
  return r;
}
gate w2211 a { S a; h a; t a; S a; h a; t a; h a; t a; h a; t a; }
gate w1111 a { h a; t a; h a; t a; h a; t a; h a; t a; }
gate w1211 a { h a; t a; S a; h a; t a; h a; t a; h a; t a; }
gate w1121 a { h a; t a; h a; t a; S a; h a; t a; h a; t a; }
gate w2222 a { S a; h a; t a; S a; h a; t a; S a; h a; t a; S a; h a; t a; }
gate w2112 a { S a; h a; t a; h a; t a; h a; t a; S a; h a; t a; }
gate w21 a { S a; h a; t a; h a; t a; }
gate word0 a { w2211 a; w1111 a; w1211 a; w1111 a; w1121 a; w2222 a; w2112 a; w21 a; Sdg a; }
def rotate1(qubit u, qubit[1] c, qubit[1] b, qubit[1] k, bit[7] w) -> bit[7] {
  bit[7] r = spend(w, 1); bit f = r[6];
  if (!r[5]) { r[6] = !f; if (descend(u, c[0], b[0], k[0], f)) { r = spend(r, 15); if (!r[5]) { word0 k[0]; } ascend(u, c[0], b[0], k[0], f); } }
  return r;
}
gate w1212 a { h a; t a; S a; h a; t a; h a; t a; S a; h a; t a; }
gate w2111 a { S a; h a; t a; h a; t a; h a; t a; h a; t a; }
gate state0 a { w1212 a; w2111 a; w2211 a; Z a; h a; }
def batch0(qubit a0, qubit a1, qubit[1] catalyst, qubit[1] bank, qubit[1] carry, bit[7] before) -> bit[7] {
  bit[1] odd;
  bit[7] ledger = before;
  HALVE a0, a1, catalyst[0], carry[0];
  word0 carry[0];
  cx catalyst[0], carry[0];
  h carry[0];
  odd[0] = measure carry[0];
  reset carry[0];
  if (odd[0]) { CZ a0, a1; }
  cx catalyst[0], a1;
  cx catalyst[0], a0;
  return ledger;
}
gate w221 a { S a; h a; t a; S a; h a; t a; h a; t a; }
gate state1 a { w1212 a; w1121 a; w221 a; h a; S a; h a; S a; }
qubit[2] q;
bit[2] c;
qubit[1] catalyst;
qubit[1] bank;
qubit[1] carry;
bit[7] ledger;
bit cut_off;
reset catalyst;
reset bank;
reset carry;
ledger = 0;
ledger[0] = 1;
ledger[2] = 1;
ledger[3] = 1;
ledger[4] = 1;
state0 catalyst[0];
h q[0];
h q[1];
ledger = batch0(q[0], q[1], catalyst, bank, carry[0:0], ledger);
cx q[0], q[1];
h q[0];
reset catalyst[0];
reset bank[0];
ledger[6] = 0;
state1 catalyst[0];
ledger = rotate0(q[0], catalyst, bank, carry[0:0], ledger);
h q[0];
c[0] = measure q[0];
c[1] = measure q[1];
cut_off = ledger[5];
