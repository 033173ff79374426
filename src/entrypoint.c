// R looks for R_init_rustgarch in the shared object; naming the Rust routines
// here also keeps the linker from dropping the static library.
void R_init_rustgarch_extendr(void *dll);
void rustgarch_register_deferred(void *dll);

void R_init_rustgarch(void *dll) {
  R_init_rustgarch_extendr(dll);
  rustgarch_register_deferred(dll);
}
