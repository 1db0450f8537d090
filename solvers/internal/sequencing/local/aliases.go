package local

import "github.com/schedbench/schedbench/solvers/internal/sequencing/shop"

type (
	// Shop is shop.Shop.
	Shop = shop.Shop
	// Job is shop.Job.
	Job = shop.Job
)

// First is shop.First.
const First = shop.First

// NewShop is shop.New.
var NewShop = shop.New
