#!/usr/bin/env python3
"""Fills tests/fuzz/corpus from tests/programs. Usage: tests/fuzz/seed.py PATH-TO-MINIML

A fuzzer does best on small inputs, so a seed is one declaration of a program, with the earlier
ones that it names.
"""

import hashlib
import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path

FUZZ = Path(__file__).resolve().parent
SEEDS_PER_PROGRAM = 4
MAX_SEED_BYTES = 1500

DECLARATION = re.compile(r"^(?=(?:val|fun|datatype|abstype|type|exception|local|infixr?|open"
                         r"|structure|signature|functor)\b)", re.MULTILINE)
BINDER = re.compile(r"(?:\b(?:val|fun|and|datatype|type|exception|structure|signature|functor)"
                    r"(?: rec| '\w)?|\|)\s+([A-Za-z]\w*)")

# In the layout that targets/project.rs reads.
MEMBERS = ["structure A = struct val a = 1 end infix ++", "signature B = sig val a : int end",
           "local c.sml in structure C functor G = F end", "Library structure C is c.sml",
           "structure C = struct end functor F () = C"]
PROJECTS = [
    ['local $(SML_LIB)/basis/basis.mlb ann "x y" in a.sml end in lib/c.mlb "b.sig" end', "", ""],
    ["basis X = bas a.sml end and Y = let b.sig in bas end end open X Y; structure D = A", "", ""],
    ["", "Group is $/basis.cm a.sml b.sig : sml (opt : a) lib/c.cm (* done *)", ""],
    ["", "Library (1.2) source(-) - (structure A functor F) signature B is a.sml b.sig", ""],
    ["", "Group is\n#if defined(structure A) andalso not (1 + 2 * 3 <= SMLNJ_VERSION div 2)\n"
         "a.sml\n#elif 1 mod 2 = 0\n#error old\n#else\nb.sig\n#endif\n", ""],
    ["", "", 'use "a"; val _ = List.app use ["b" ^ ".sig"]; CM.make "lib/c.cm"; open A C'],
]


def slices(text):
    declarations = DECLARATION.split(text)
    for last, declaration in enumerate(declarations):
        for earlier in reversed(declarations[:last]):
            if set(BINDER.findall(earlier)) & set(re.findall(r"\w+", declaration)):
                declaration = earlier + declaration
        if 0 < len(declaration) <= MAX_SEED_BYTES:
            yield declaration


def add(target, seed):
    folder = FUZZ / "corpus" / target
    folder.mkdir(parents=True, exist_ok=True)
    (folder / hashlib.sha1(seed).hexdigest()).write_bytes(seed)


def add_bytecode(miniml, text, suffix, flags):
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "seed" + suffix)
        source.write_bytes(text)
        done = subprocess.run([miniml, "compile", *flags, source], capture_output=True)
        if done.returncode == 0:
            add("bytecode", source.with_suffix(".mbc").read_bytes())


def main(miniml):
    rng = random.Random(0)
    for program in sorted((FUZZ.parent / "programs").rglob("*.[sm]ml")):
        seeds = list(slices(program.read_text(encoding="utf-8", errors="replace")))
        for seed in rng.sample(seeds, min(len(seeds), SEEDS_PER_PROGRAM)):
            text = (("(*mml*)" if program.suffix == ".mml" else "") + seed).encode()
            add("syntax", text)
            add("compile", text)
            add_bytecode(miniml, text, program.suffix, rng.choice([[], ["-O0"]]))
    add("syntax", 'val s = "é"\r\n'.encode("utf-16"))
    for mains in PROJECTS:
        add("project", "@@".join(mains + MEMBERS).encode())


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
