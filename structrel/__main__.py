"""`python -m structrel` is the structrel command."""

from structrel.cli.main import main

raise SystemExit(main())
