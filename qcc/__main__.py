from qcc.cli.main import run

run()
