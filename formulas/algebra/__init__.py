"""The algebras that a formula is written over. `interface` says what each of them offers."""
