#!/usr/bin/env Rscript
# Writes data/denmark/ from Statistics Denmark's figures in the R package Epi (Debian: r-cran-epi).
# Usage: Rscript scripts/export-denmark.R data/denmark

folder <- commandArgs(trailingOnly = TRUE)[1]
if (is.na(folder)) stop("usage: export-denmark.R FOLDER")
dir.create(folder, showWarnings = FALSE, recursive = TRUE)
data("N.dk", "B.dk", "M.dk", package = "Epi")

sexes <- c("male", "female")
age_label <- function(age) ifelse(age == 99, "99+", age)
write_table <- function(table, name) {
  write.csv(table, file.path(folder, name), row.names = FALSE, quote = FALSE)
}

stock <- N.dk[order(N.dk$P, N.dk$sex, N.dk$A), ]
write_table(
  data.frame(year = stock$P, sex = sexes[stock$sex], age = age_label(stock$A),
             population = stock$N),
  "population.csv"
)

yearly <- aggregate(cbind(m, f) ~ year, B.dk[B.dk$year %in% stock$P, ], sum)
write_table(
  data.frame(year = rep(yearly$year, each = 2), sex = sexes,
             births = c(rbind(yearly$m, yearly$f))),
  "births.csv"
)

deaths <- M.dk[order(M.dk$P, M.dk$sex, M.dk$A), ]
write_table(
  data.frame(year = deaths$P, sex = sexes[deaths$sex], age = age_label(deaths$A),
             deaths = deaths$D, exposure = round(deaths$Y, 2)),
  "deaths.csv"
)
