version: v2
lint:
  use:
    - STANDARD
    - COMMENTS
  except:
    # The service is sequent.v1.Prover in every URL.
    - SERVICE_SUFFIX
breaking:
  use:
    - FILE
