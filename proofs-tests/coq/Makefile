# Checks the proofs, and builds `verified-check`. It needs these packages of Debian 12:
# coq make ocaml-findlib ocaml-nox libzarith-ocaml-dev libyojson-ocaml-dev

PROOFS := Statement.v Theorems.v $(wildcard Checker/*.v Mathematics/*.v Soundness/*.v Paper/*.v)
READER := $(addprefix reader/,json.ml number.ml game.ml proofs.ml certificate.ml main.ml)
COQC := coqc -q -Q . Menusmith -noglob
OCAMLOPT := ocamlfind ocamlopt -package zarith,yojson -inline 200

.PHONY: all assumptions clean
.DELETE_ON_ERROR:

all: assumptions verified-check

Theorems.vo: $(PROOFS) _CoqProject
	coq_makefile -f _CoqProject $(PROOFS) -o Coq.mk
	$(MAKE) -f Coq.mk
	touch $@

# An unfinished proof would be listed here too. Each name starts a line, and its type is indented.
assumptions: Theorems.vo
	mkdir -p build
	$(COQC) -o build/Assumptions.vo Assumptions.v > build/assumptions.txt
	cat build/assumptions.txt
	grep -o '^[^ ]\+' build/assumptions.txt | LC_ALL=C sort | diff axioms.txt -

# Only what Coq wrote is excused from the compiler's warnings.
verified-check: Theorems.vo Extract.v $(READER)
	mkdir -p build
	$(COQC) -o build/Extract.vo Extract.v
	cp $(READER) build
	cd build && $(OCAMLOPT) -w -a -c checker.mli checker.ml
	cd build && $(OCAMLOPT) -w +a-4-40-42-44-45-70 -warn-error +a -linkpkg \
		checker.cmx $(notdir $(READER)) -o ../$@

clean:
	if [ -f Coq.mk ]; then $(MAKE) -f Coq.mk cleanall; fi
	rm -rf build verified-check Coq.mk Coq.mk.conf .Coq.mk.d .lia.cache .nia.cache .nra.cache
