ctrbmc_stage(analysis USES ir interpreter)
