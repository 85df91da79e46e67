"""As batch.rs."""

import sys

import module

for text in sys.stdin.buffer.read().decode().split("\0")[:-1]:
    try:
        plain = str(module.parse(text))
    except module.ParseError as error:
        plain = str(error)
    recovery = module.Recovery(text, module.tokenize(text))
    errors = recovery.parse()
    print(plain, recovery.finish(), *errors, sep="\t")
