- id: bnfls
  name: bnfls check
  description: Finds LL(1) conflicts and other faults in grammar files.
  entry: bnfls check
  language: rust
  files: \.(bnf|ebnf|abnf|gbnf|isoebnf|wsn)$
- id: bnfls-fmt
  name: bnfls fmt
  description: Formats grammar files.
  entry: bnfls fmt --write
  language: rust
  files: \.(bnf|ebnf|abnf|gbnf|isoebnf|wsn)$
