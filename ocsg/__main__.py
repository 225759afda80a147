from ocsg.cli.main import main

main()
