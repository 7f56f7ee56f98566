ctrbmc_stage(backend USES support)
