# Checks the proofs, and builds `verified-check` and `verified-schedule`. It needs these packages of
# Debian 12: coq make ocaml-findlib ocaml-nox libzarith-ocaml-dev libyojson-ocaml-dev

PROOFS := $(wildcard *Statement.v) Theorems.v $(filter-out build/%,$(wildcard */*.v))
MODULES := $(addprefix Menusmith.,$(subst /,.,$(PROOFS:.v=)))
READER := $(addprefix reader/,json.ml number.ml game.ml proofs.ml certificate.ml)
PROGRAMS := verified-check verified-schedule
COQC := coqc -q -Q . Menusmith -noglob
OCAMLOPT := ocamlfind ocamlopt -package zarith,yojson -inline 200
WARNINGS := -w +a-4-40-42-44-45-70 -warn-error +a

.PHONY: all assumptions clean
.DELETE_ON_ERROR:

all: $(PROGRAMS)
assumptions: build/audited

# No program outlives the proofs that it was built from.
Theorems.vo: $(PROOFS) _CoqProject
	rm -f $(PROGRAMS)
	coq_makefile -f _CoqProject $(PROOFS) -o Coq.mk
	$(MAKE) -f Coq.mk
	touch $@

build/audited: Theorems.vo axioms.txt audit
	rm -f $(PROGRAMS)
	mkdir -p build
	./audit $(MODULES)
	touch $@

# Only what Coq wrote is excused from the compiler's warnings.
build/checker.cmx: build/audited Extract.v
	$(COQC) -o build/Extract.vo Extract.v
	cd build && $(OCAMLOPT) -w -a -c checker.mli checker.ml

build/certificate.cmx: build/checker.cmx $(READER)
	cp $(READER) build
	cd build && $(OCAMLOPT) $(WARNINGS) -c $(notdir $(READER))

verified-check: reader/main.ml
verified-schedule: Protocol/replay.ml
$(PROGRAMS): build/certificate.cmx
	cp $(filter %.ml,$^) build
	cd build && $(OCAMLOPT) $(WARNINGS) -linkpkg checker.cmx $(notdir $(READER:.ml=.cmx) $(filter %.ml,$^)) -o ../$@

clean:
	if [ -f Coq.mk ]; then $(MAKE) -f Coq.mk cleanall; fi
	rm -rf build $(PROGRAMS) Coq.mk Coq.mk.conf .Coq.mk.d .lia.cache .nia.cache .nra.cache
