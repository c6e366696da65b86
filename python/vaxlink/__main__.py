import sys

from vaxlink.cli import main

sys.exit(main())
