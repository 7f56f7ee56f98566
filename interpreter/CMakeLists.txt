ctrbmc_stage(interpreter USES ir)
