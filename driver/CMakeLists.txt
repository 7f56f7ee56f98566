ctrbmc_stage(driver USES frontend contract symex)
