ctrbmc_stage(contract USES analysis)
