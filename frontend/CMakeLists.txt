ctrbmc_stage(frontend USES ir)
