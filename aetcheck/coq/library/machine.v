(** Large polynomials are checked with machine words. *)

Definition machine :=
  Build_integers BigZ.BigZ.t BigZ.BigZ.of_Z BigZ.BigZ.to_Z BigZ.BigZ.add BigZ.BigZ.mul
    BigZ.BigZ.spec_of_Z BigZ.BigZ.spec_add BigZ.BigZ.spec_mul.
