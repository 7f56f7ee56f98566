ctrbmc_stage(prove USES contract symex)
