import sys

from corrigenda.cli import program

if __name__ == "__main__":
    sys.exit(program())
