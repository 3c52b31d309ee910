# The law of the largest of some correlated normal variables, from two million draws.
source("R/fixture.R")
set.seed(4)
z <- c(1, 2, 2.5, 3, 3.5)

# Rows that give each variable as a combination of independent ones. Regimes of one arm share a part.
regimes <- function(arms, each) {
  shared <- kronecker(diag(arms), matrix(0.4, each, each))
  t(chol(shared + diag(runif(arms * each, 0.3, 1.5))))
}

all_pairs <- function(root) t(combn(nrow(root), 2, function(pair) root[pair[2], ] - root[pair[1], ]))
against_first <- function(root) sweep(root[-1, ], 2, root[1, ])

family <- function(name, loadings, two_sided) {
  loadings <- round(loadings, 2)
  unit <- loadings / sqrt(rowSums(loadings^2))

  draw <- function(size) {
    normal <- matrix(rnorm(size * ncol(unit)), size)
    values <- tcrossprod(normal, unit)
    if (two_sided) values <- abs(values)
    list(largest = values[cbind(1:size, max.col(values, "first"))], radius = sqrt(rowSums(normal^2)))
  }

  chance <- rowMeans(replicate(40, colMeans(outer(draw(5e4)$largest, z, ">"))))
  # The engine averages an exact tail over 8192 directions. This is its variance had they been random.
  directions <- with(draw(5e4), pmax(largest, 0) / radius)
  lattice <- sapply(z, function(limit) var(pchisq((limit / directions)^2, ncol(unit), lower.tail = FALSE))) / 8192
  error <- sqrt(chance * (1 - chance) / 2e6 + lattice)
  list(name = name, loadings = loadings, twoSided = two_sided, z = z, chance = chance, error = error)
}

write_fixture("largest", list(
  family("6 pairs", all_pairs(regimes(2, 2)), TRUE),
  family("28 pairs", all_pairs(regimes(2, 4)), TRUE),
  family("66 pairs", all_pairs(regimes(3, 4)), TRUE),
  family("28 of full rank", regimes(7, 4), TRUE),
  family("3 rivals", against_first(regimes(2, 2)), FALSE),
  family("7 rivals", against_first(regimes(2, 4)), FALSE)
))
