# Gives springdoc the texts of controllers and models that have Swagger 2's annotations.
version: 1
imports:
  - io.swagger.annotations.*
  - io.swagger.v3.oas.annotations.Operation
  - io.swagger.v3.oas.annotations.Parameter
  - io.swagger.v3.oas.annotations.media.Schema
  - io.swagger.v3.oas.annotations.tags.Tag
rules:
  - add: '@Tag(name = {{@Api.tags}}, description = {{@Api.description}})'
    annotatedWith: [Api, '!@Api(tags = "")']
    optional: true
  - add: '@Operation(summary = {{@ApiOperation.value}}, description = {{@ApiOperation.notes}})'
    annotatedWith: ApiOperation
  - add: '@Parameter(description = {{@ApiParam.value}}, example = {{@ApiParam.example}})'
    annotatedWith: ApiParam
    optional: true
  # One for each @ApiResponse, also for those in an @ApiResponses.
  - add: >-
      @io.swagger.v3.oas.annotations.responses.ApiResponse(
        responseCode = {{@ApiResponse.code}}, description = {{@ApiResponse.message}})
    annotatedWith: 'io.swagger.annotations.ApiResponse*'
    optional: true
  - add: '@Schema(description = {{@ApiModel.description}})'
    annotatedWith: ApiModel
    optional: true
  - add: '@Schema(description = {{@ApiModelProperty.value}}, example = {{@ApiModelProperty.example}})'
    annotatedWith: ApiModelProperty
    optional: true
