ctrbmc_stage(symex USES analysis backend)
