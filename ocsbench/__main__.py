from ocsbench.cli import main

main(prog_name="ocsbench")
