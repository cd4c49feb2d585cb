#!/usr/bin/env Rscript
# Runs invert-mortality, reads its result file, and prints life expectancy by sex.
#
#   Rscript scripts/read-result.R --census data/denmark/population.csv --from 2005 --to 2010
#
# The arguments go to the command. It is build/invert-mortality, or else INVMORT_PROGRAM.
# In a session, source() this file and call invert_mortality() or read_result().
# Needs the package hdf5r (Debian: r-cran-hdf5r).

# The life table and the hazard as data frames, with the method, its convergence and its warnings.
read_result <- function(path) {
  file <- hdf5r::H5File$new(path, mode = "r")
  on.exit(file$close_all())
  read <- function(name) if (file[[name]]$dims > 0) file[[name]]$read() else character()
  by_sex <- function(group, read_one) {
    sexes <- if (file$exists(group)) intersect(c("male", "female"), names(file[[group]]))
    frames <- lapply(sexes, function(sex) data.frame(sex = sex, read_one(sex)))
    # A sex whose mortality was given has no intervals, so the columns may differ.
    Reduce(function(one, other) merge(one, other, all = TRUE, sort = FALSE), frames)
  }
  list(
    method = if (file$attr_exists("method")) hdf5r::h5attr(file, "method"),
    converged = hdf5r::h5attr(file, "converged") == 1,
    warnings = read("diagnostics/warnings"),
    life_table = by_sex("life_table", function(sex) {
      columns <- names(file[["life_table"]][[sex]])
      sapply(columns, function(name) read(file.path("life_table", sex, name)), simplify = FALSE)
    }),
    hazard = by_sex("mu", function(sex) list(age = read("age"), mu = read(file.path("mu", sex))))
  )
}

# Exit status 3 means that the result was written but did not converge.
invert_mortality <- function(arguments,
                             program = Sys.getenv("INVMORT_PROGRAM", "build/invert-mortality")) {
  path <- tempfile(fileext = ".h5")
  on.exit(unlink(path))
  status <- system2(program, shQuote(c(arguments, "--output", path)), stdout = FALSE)
  if (!status %in% c(0, 3)) stop("invert-mortality ended with status ", status, call. = FALSE)
  read_result(path)
}

if (sys.nframe() == 0) {
  result <- invert_mortality(commandArgs(trailingOnly = TRUE))
  table <- result$life_table
  shown <- intersect(c("sex", "age", "mx", "ex", "ex_lower", "ex_upper"), names(table))
  print(table[table$age %in% c(0, 15, 65), shown], row.names = FALSE)
  quit(status = if (result$converged) 0 else 3)
}
