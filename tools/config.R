# Run by configure: checks the Rust toolchain, then writes src/Makevars or src/Makevars.win from its template.

requirements <- read.dcf("DESCRIPTION", "SystemRequirements")[[1]]
needed <- sub(".*rustc >= ([0-9.]+).*", "\\1", requirements)
windows <- .Platform$OS.type == "windows"

refuse <- function(...) {
  message("\nrustgarch needs cargo and rustc ", needed, " or later. ", ..., "\n")
  quit(status = 1)
}

output_of <- function(tool, ...) {
  tryCatch(system2(tool, c(...), stdout = TRUE)[1], condition = function(failure) NA_character_)
}

check_tool <- function(tool) {
  if (!nzchar(Sys.which(tool))) {
    refuse("There is no `", tool, "` on the PATH.\nInstall Rust from https://rustup.rs, restart R and try again.")
  }
  banner <- output_of(tool, "--version")
  version <- numeric_version(sub("^[a-z]+ ([0-9.]+).*", "\\1", banner), strict = FALSE)
  if (is.na(version)) {
    refuse("`", tool, " --version` gave no version.\nRun `rustup default stable` and try again.")
  }
  if (version < needed) {
    refuse(
      "This is ", tool, " ", format(version), ", in ", dirname(Sys.which(tool)), ".\n",
      "Run `rustup update stable`, or install Rust from https://rustup.rs, and try again."
    )
  }
  message("using ", banner)
}

# Rtools links with MinGW, whereas Rust for Windows builds for Microsoft's linker by default.
windows_target <- function() {
  target <- if (R.version$arch == "aarch64") "aarch64-pc-windows-gnullvm" else "x86_64-pc-windows-gnu"
  if (!dir.exists(output_of("rustc", "--print", "target-libdir", "--target", target))) {
    refuse("It also needs the target that matches Rtools.\nRun `rustup target add ", target, "` and try again.")
  }
  target
}

# The linker drops unused code, and debugging and local symbols. R CMD check reads the global ones, so they stay.
link_flags <- function() {
  switch(Sys.info()[["sysname"]],
    Linux = "-Wl,--gc-sections -Wl,--exclude-libs,ALL -Wl,-S -Wl,-x -lpthread -ldl -lm",
    Darwin = "-Wl,-dead_strip -Wl,-exported_symbol,_R_init_rustgarch -Wl,-S -Wl,-x",
    "-lpthread -lm"
  )
}

check_tool("cargo")
check_tool("rustc")

makevars <- if (windows) "src/Makevars.win" else "src/Makevars"
template <- readLines(paste0(makevars, ".in"))
text <- if (windows) sub("@TARGET@", windows_target(), template) else sub("@LINK_FLAGS@", link_flags(), template)

# Binary mode keeps the line endings that make expects.
connection <- file(makevars, "wb")
writeLines(text, connection)
close(connection)
