"""Close relatives of the gates that are lifted: other sizes, bases and transpiler levels."""

from support import program, read

from qcc.optimize.lift.graph import Graph
from qcc.optimize.lift.search import Search


def test_gates_near_the_identity_are_not_taken_for_a_diagonal():
    def verdicts(angle):
        lines = [f"cx q[{n % 3}], q[{(n + 1) % 3}]; r{'xyz'[n % 3]}({angle}) q[{n // 2 % 3}];" for n in range(9)]
        undoing = [line.split(";")[0] + ";" for line in reversed(lines)]
        graph = Graph(read(program(3, *lines, *undoing)).program.body)
        whole, finder = (1 << len(graph.nodes)) - 1, Search(graph, 3)
        return finder.least(whole, 0) == whole, finder.confirms(whole)

    assert verdicts(0) == (True, True)
    assert verdicts(3e-4) == (True, False)
