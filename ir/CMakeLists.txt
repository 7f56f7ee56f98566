ctrbmc_stage(ir USES support)
