"""The flat form as a stream of instructions, which its text, the Qiskit circuit and QIR are all made from."""
